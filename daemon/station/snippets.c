#include "daemon/station/snippets.h"

#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/text.h"
#include "daemon/formats/cuff_messages.h"
#include "daemon/formats/snippet.h"
#include "daemon/store/waveforms.h"

void station_waveform_close(struct station *station, struct waveform *waveform,
                            enum waveform_state state)
{
    waveform->state = state;
    waveform->settled = state == WAVEFORM_REFUSED;
    store_samples_merge(station->store, waveform);
    store_waveform_save(station->store, waveform);
}

static bool heads_agree(const struct waveform *known, const struct snippet *snippet)
{
    const struct sent_reading *one = &known->sent, *other = &snippet->of.sent;
    return known->rate == snippet->of.rate && known->scale == snippet->of.scale &&
           known->offset == snippet->of.offset &&
           (!*one->mrn || !*other->mrn || text_equal(one->mrn, other->mrn)) &&
           (!one->time_kind || !other->time_kind || one->time == other->time) &&
           (!known->ended || snippet->end <= known->length) &&
           (!snippet->of.ended || snippet->end >= known->length);
}

enum fit { FIT_REPEAT, FIT_NEW, FIT_CONTRADICTS };

static enum fit snippet_fit(const struct waveform *known, const int32_t *held,
                            const struct snippet *snippet)
{
    enum fit fit = heads_agree(known, snippet) ? FIT_REPEAT : FIT_CONTRADICTS;
    for (int64_t i = 0; fit != FIT_CONTRADICTS && i < snippet->end - snippet->start; i++)
        if (held[i] != snippet->samples[i])
            fit = held[i] == SAMPLE_MISSING ? FIT_NEW : FIT_CONTRADICTS;
    return fit;
}

static void snippet_store(struct station *station, struct waveform *waveform,
                          const struct snippet *snippet)
{
    const struct sent_reading *sent = &snippet->of.sent;
    if (*sent->mrn)
        TEXT_COPY(waveform->sent.mrn, sent->mrn);
    if (sent->time_kind) {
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
        station_waveform_close(station, waveform, WAVEFORM_COMPLETE);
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
    news_add_for_cuff(&station->news, waveform->device, "receipt", false, receipt.json.text);
}

static const char *snippet_take(struct station *station, struct snippet *snippet)
{
    struct waveform known;
    if (!store_waveform_load(station->store, store_waveform_latest(station->store, &snippet->of),
                             &known))
        return waveform_begin(station, snippet);
    if (known.state == WAVEFORM_REFUSED)
        return station->now.wall - known.heard < WAVEFORM_QUIET_MS
                   ? NULL
                   : waveform_begin(station, snippet);
    int32_t *held = store_samples_load(station->store, known.id, snippet->start, snippet->end);
    enum fit fit = snippet_fit(&known, held, snippet);
    if (known.state == WAVEFORM_OPEN && fit != FIT_CONTRADICTS) {
        for (int64_t i = 0; i < snippet->end - snippet->start; i++)
            if (held[i] != SAMPLE_MISSING)
                snippet->samples[i] = SAMPLE_MISSING;
        snippet_store(station, &known, snippet);
        free(held);
        return NULL;
    }
    free(held);
    if (known.state == WAVEFORM_OPEN) {
        station_waveform_close(station, &known, WAVEFORM_REFUSED);
        return "its snippets contradict each other";
    }
    /* What differs from a closed waveform is another measurement under the same id. */
    if (fit != FIT_REPEAT)
        return waveform_begin(station, snippet);
    if (snippet->of.ended)
        receipt_repeat(station, &known);
    return NULL;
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
