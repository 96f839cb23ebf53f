#include "daemon/station/analysis.h"

#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/workers.h"
#include "daemon/formats/waveforms.h"
#include "daemon/station/commands.h"
#include "daemon/station/review.h"
#include "daemon/station/waveforms.h"
#include "daemon/store/cuffs.h"
#include "daemon/store/waveforms.h"

enum { DISAGREEMENT_MMHG = 20, IN_HAND_MAX = 32 };

struct analysis_queue {
    struct station *station;
    struct workers *workers;
    int in_hand;
    int64_t listening_since; /* steady; until then snippets may have waited at the broker */
};

struct analysis {
    struct job job;
    struct analysis_queue *queue;
    struct waveform waveform;
    struct nibp_settings settings;
    float *values;
    struct nibp_result result;
};

struct nibp_settings analysis_settings_for(struct store *store, const struct nibp_settings *chosen,
                                           const struct waveform *waveform)
{
    struct cuff cuff;
    store_cuff_load(store, waveform->device, &cuff);
    struct nibp_settings settings = *chosen;
    settings.rate_hz = (float)waveform->rate;
    settings.neonate = cuff.category == CUFF_NEONATAL;
    return settings;
}

static bool disagrees(int reported, int measured)
{
    return reported && abs(reported - measured) > DISAGREEMENT_MMHG;
}

static void reading_check(struct station *station, int64_t id, const struct nibp_result *result)
{
    struct reading reading;
    if (result->error || !store_reading_load(station->store, id, &reading) ||
        reading.verdict == VERDICT_REJECTED ||
        !(disagrees(reading.values[VITAL_SYS], result->sys) ||
          disagrees(reading.values[VITAL_DIA], result->dia)))
        return;
    reading.verdict = VERDICT_SUSPECT;
    reading_explain(&reading, "Its own waveform gives %d/%d.", result->sys, result->dia);
    struct signature signature = {.time = station->now.wall, .by = "station"};
    station_reading_correct(station, &reading, CORRECTION_DOUBTED, reading.patient, &signature);
    if (reading.patient && !reading.voided.time)
        station_repeat_consider(station, &reading, 0);
}

static void analysis_work(void *context, void *tool)
{
    (void)tool;
    struct analysis *analysis = context;
    struct nibp nibp;
    analysis->result = trace_measure(&nibp, &analysis->settings, analysis->values,
                                     (size_t)analysis->waveform.length);
}

static void analysis_done(void *context)
{
    struct analysis *analysis = context;
    struct station *station = analysis->queue->station;
    struct waveform *waveform = &analysis->waveform;
    const struct nibp_result *result = &analysis->result;
    int64_t held = waveform->held;
    station_begin(station);
    if (store_waveform_load(station->store, waveform->id, waveform)) {
        if (waveform->derive)
            station_waveform_derive(station, waveform, result,
                                    result->error ? nibp_error_name(result->error) : NULL);
        else
            reading_check(station, waveform->reading, result);
        /* Snippets that came meanwhile call for another look at a trace that gave nothing. */
        waveform->settled = !result->error || waveform->held == held;
        store_waveform_save(station->store, waveform);
    }
    station_commit(station);
    analysis->queue->in_hand--;
    free(analysis->values);
    free(analysis);
}

static void analysis_submit(struct analysis_queue *queue, const struct waveform *waveform)
{
    struct store *store = queue->station->store;
    float *values = store_values_load(store, waveform);
    if (store_error(store)) {
        free(values);
        return;
    }
    struct analysis *analysis = memory_new(sizeof *analysis);
    *analysis = (struct analysis){
        .job = {.work = analysis_work, .done = analysis_done, .context = analysis},
        .queue = queue,
        .waveform = *waveform,
        .settings = analysis_settings_for(store, &queue->station->settings->analysis, waveform),
        .values = values,
    };
    queue->in_hand++;
    workers_submit(queue->workers, &analysis->job);
}

/* Returns whether there is room for another. */
static bool waveform_advance(void *context, struct waveform *waveform)
{
    struct analysis_queue *queue = context;
    struct station *station = queue->station;
    bool listened = station->now.steady - queue->listening_since >= WAVEFORM_QUIET_MS;
    int64_t quiet = listened ? llabs(station->now.wall - waveform->heard) : 0;
    if (waveform->state == WAVEFORM_OPEN) {
        if (quiet < WAVEFORM_QUIET_MS)
            return true;
        station_waveform_close(station, waveform, WAVEFORM_UNFINISHED);
    }
    if (!waveform->derive && !waveform->reading) {
        waveform->reading = store_waveform_match(station->store, waveform);
        waveform->settled =
            waveform->reading ? waveform->signal != SIGNAL_CUFF : quiet > WAVEFORM_JOIN_MS;
        if (waveform->reading || waveform->settled)
            store_waveform_save(station->store, waveform);
    }
    if (!waveform->settled && (waveform->derive || waveform->reading))
        analysis_submit(queue, waveform);
    return queue->in_hand < IN_HAND_MAX;
}

void analysis_tick(struct analysis_queue *queue)
{
    struct station *station = queue->station;
    if (queue->in_hand)
        return;
    station_begin(station);
    if (*station->broker_fault || *station->storage_fault)
        queue->listening_since = station->now.steady;
    store_waveforms_unsettled(station->store, waveform_advance, queue);
    station_commit(station);
}

struct analysis_queue *analysis_start(sd_event *loop, struct station *station)
{
    struct analysis_queue *queue = memory_new(sizeof *queue);
    *queue = (struct analysis_queue){.station = station,
                                     .workers = workers_start(loop, 1, NULL),
                                     .listening_since = clock_now(station->clock).steady};
    return queue;
}

void analysis_stop(struct analysis_queue *queue)
{
    if (queue)
        workers_stop(queue->workers);
    free(queue);
}
