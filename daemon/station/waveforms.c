#include "daemon/station/waveforms.h"

#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/text.h"
#include "daemon/formats/cuffs.h"
#include "daemon/formats/waveforms.h"
#include "daemon/store/readings.h"
#include "daemon/store/waveforms.h"

void station_waveform_close(struct station *station, struct waveform *waveform,
                            enum waveform_state state)
{
    waveform->state = state;
    store_samples_merge(station->store, waveform);
    store_waveform_save(station->store, waveform);
}

void station_waveform_derive(struct station *station, struct waveform *waveform,
                             const struct nibp_result *result, const char *error)
{
    struct sent_reading sent = waveform->sent;
    if (station->now.wall > waveform->started)
        sent.age = station->now.wall - waveform->started;
    if (error) {
        TEXT_COPY(sent.error, error);
    } else {
        sent.values[VITAL_SYS] = result->sys;
        sent.values[VITAL_DIA] = result->dia;
        sent.values[VITAL_MAP] = result->map;
        sent.values[VITAL_PULSE] = result->pulse;
        sent.given = VITALS_PRESSURE | VITAL_BIT(VITAL_PULSE);
        sent.flags = result->irregular ? FLAG_IRREGULAR : 0;
    }
    int64_t id = station_take_reading(
        station, &(struct arrival){waveform->device, span_of(""), false}, &sent);
    if (id)
        waveform->reading = id;
}

/* A cuff that left the analysis to us still gets its receipt, and the failure counts as one. */
static void waveform_refuse(struct station *station, struct waveform *waveform)
{
    waveform->settled = true;
    if (waveform->derive)
        station_waveform_derive(station, waveform, NULL, "waveform_refused");
    station_waveform_close(station, waveform, WAVEFORM_REFUSED);
}

/* A trace that gave no pressure while it had gaps may give one now that it is whole. */
static void waveform_complete(struct station *station, struct waveform *waveform)
{
    struct reading reading;
    if (waveform->signal == SIGNAL_CUFF &&
        store_reading_load(station->store, waveform->reading, &reading) &&
        (waveform->derive ? reading.failed : reading.verdict == VERDICT_ACCEPTED))
        waveform->settled = false;
    station_waveform_close(station, waveform, WAVEFORM_COMPLETE);
}

static bool time_is_read(const struct sent_reading *sent)
{
    return sent->time_kind == SENT_TIME_INSTANT || sent->time_kind == SENT_TIME_LOCAL;
}

/* What could not be read contradicts nothing. */
static bool heads_agree(const struct waveform *known, const struct snippet *snippet)
{
    const struct sent_reading *one = &known->sent, *other = &snippet->of.sent;
    return known->rate == snippet->of.rate && known->scale == snippet->of.scale &&
           known->offset == snippet->of.offset &&
           (!sent_reading_names_patient(one) || !sent_reading_names_patient(other) ||
            text_equal(one->mrn, other->mrn)) &&
           (!time_is_read(one) || !time_is_read(other) || one->time == other->time) &&
           (!known->ended || snippet->end <= known->length) &&
           (!snippet->of.ended || snippet->end >= known->length);
}

enum fit { FIT_REPEAT, FIT_NEW, FIT_CONTRADICTS };

static enum fit snippet_fit(const struct waveform *known, const int32_t *held,
                            const struct snippet *snippet)
{
    enum fit fit = heads_agree(known, snippet) ? FIT_REPEAT : FIT_CONTRADICTS;
    for (int64_t i = 0; fit != FIT_CONTRADICTS && i < snippet->end - snippet->start; i++)
        if (held[i] != snippet->samples[i] && snippet->samples[i] != SAMPLE_MISSING)
            fit = held[i] == SAMPLE_MISSING ? FIT_NEW : FIT_CONTRADICTS;
    return fit;
}

static void snippet_store(struct station *station, struct waveform *waveform,
                          const struct snippet *snippet)
{
    const struct sent_reading *sent = &snippet->of.sent;
    if (*sent->mrn && !sent_reading_names_patient(&waveform->sent))
        TEXT_COPY(waveform->sent.mrn, sent->mrn);
    if (sent->time_kind && !time_is_read(&waveform->sent)) {
        waveform->sent.time_kind = sent->time_kind;
        waveform->sent.time = sent->time;
    }
    waveform->sent.receipt |= sent->receipt;
    waveform->derive |= snippet->of.derive;
    waveform->ended |= snippet->of.ended;
    waveform->heard = station->now.wall;
    if (snippet->end > waveform->length)
        waveform->length = snippet->end;
    waveform->held += store_samples_add(station->store, waveform->id, snippet->start, snippet->end,
                                        snippet->samples);
    if (waveform->ended && waveform->held == waveform->length)
        waveform_complete(station, waveform);
    else
        store_waveform_save(station->store, waveform);
}

/* Each function that takes a snippet returns why it is refused, or NULL. */
static const char *waveform_begin(struct station *station, const struct snippet *snippet)
{
    if (store_waveforms_open(station->store, snippet->of.device) >= WAVEFORMS_OPEN_MAX)
        return "this cuff has too many unfinished waveforms";
    struct waveform waveform = snippet->of;
    waveform.started = station->now.wall - waveform.sent.age;
    store_waveform_save(station->store, &waveform);
    snippet_store(station, &waveform, snippet);
    return NULL;
}

static void receipt_repeat(struct station *station, const struct waveform *waveform)
{
    if (!waveform->derive || !waveform->settled || !waveform->sent.receipt)
        return;
    struct receipt receipt = {0};
    receipt_add(&receipt, &waveform->sent);
    receipt_finish(&receipt, station->now.wall);
    batch_add_for_cuff(&station->events, waveform->device, "receipt", false, receipt.json.text);
}

/* Late snippets may still fill an unfinished waveform, unless they could be of a new measurement.
 */
static bool takes_more(const struct waveform *known, const struct snippet *snippet, int64_t now)
{
    bool both_timed = time_is_read(&known->sent) && time_is_read(&snippet->of.sent);
    return known->state == WAVEFORM_OPEN ||
           (known->state == WAVEFORM_UNFINISHED &&
            (both_timed || now - known->heard <= WAVEFORM_QUIET_MS + WAVEFORM_JOIN_MS));
}

/* Adds to `known` whatever is new, if it fits. */
static enum fit snippet_merge(struct station *station, struct waveform *known,
                              struct snippet *snippet)
{
    int32_t *held = store_samples_load(station->store, known->id, snippet->start, snippet->end);
    enum fit fit = snippet_fit(known, held, snippet);
    if (fit != FIT_CONTRADICTS && takes_more(known, snippet, station->now.wall)) {
        for (int64_t i = 0; i < snippet->end - snippet->start; i++)
            if (held[i] != SAMPLE_MISSING)
                snippet->samples[i] = SAMPLE_MISSING;
        snippet_store(station, known, snippet);
        fit = FIT_REPEAT;
    }
    free(held);
    return fit;
}

/* The whole waveform is refused, so that nothing is made of its first ten minutes. */
static const char *overlong_refuse(struct station *station, struct waveform *known,
                                   const struct snippet *snippet)
{
    if (!known->id || known->state != WAVEFORM_OPEN) {
        *known = snippet->of;
        known->started = station->now.wall;
        store_waveform_save(station->store, known);
    }
    known->heard = station->now.wall;
    waveform_refuse(station, known);
    return "it is longer than 10 minutes";
}

static const char *snippet_take(struct station *station, struct snippet *snippet)
{
    struct waveform known = {0};
    store_waveform_load(station->store, store_waveform_latest(station->store, &snippet->of),
                        &known);
    if (known.state == WAVEFORM_REFUSED && station->now.wall - known.heard < WAVEFORM_QUIET_MS) {
        if (snippet->of.ended)
            receipt_repeat(station, &known);
        return NULL;
    }
    if ((double)snippet->end > snippet->of.rate * SIGNAL_SECONDS_MAX)
        return overlong_refuse(station, &known, snippet);
    if (!known.id || known.state == WAVEFORM_REFUSED)
        return waveform_begin(station, snippet);
    if (snippet_merge(station, &known, snippet) == FIT_REPEAT) {
        if (snippet->of.ended)
            receipt_repeat(station, &known);
        return NULL;
    }
    /* What differs from a closed waveform is another measurement under the same id. */
    if (known.state != WAVEFORM_OPEN)
        return waveform_begin(station, snippet);
    waveform_refuse(station, &known);
    return "its snippets contradict each other";
}

void station_take_snippet(struct station *station, const struct arrival *arrival)
{
    if (arrival->retained)
        return;
    struct snippet snippet = {0};
    struct problem problem = {0};
    TEXT_COPY(snippet.of.device, arrival->device);
    const char *fault = snippet_decode(arrival->payload, &snippet, &problem)
                            ? snippet_take(station, &snippet)
                            : problem.detail;
    if (fault) {
        char why[200];
        snprintf(why, sizeof why, "A waveform was refused: %.170s", fault);
        station_take_rubbish(station, arrival, why);
    }
    free(snippet.samples);
}
