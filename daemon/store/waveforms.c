#include "daemon/store/waveforms.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/store/query.h"
#include "proto/civil.h"

void store_waveform_save(struct store *store, struct waveform *waveform)
{
    const struct sent_reading *sent = &waveform->sent;
    char form[96];
    snprintf(form, sizeof form, "%.17g %.17g %.17g", waveform->rate, waveform->scale,
             waveform->offset);
    int64_t id = query_insert(
        store,
        "INSERT INTO waveforms VALUES (?, ?, ?, ?, ?, ?6, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
        " ON CONFLICT DO UPDATE SET (mrn, time_kind, time, derive, receipt, heard, length, held,"
        " ended, state, settled, reading) = (?6, ?7, ?8, ?9, ?10, ?12, ?13, ?14, ?15, ?16, ?17, "
        "?18)",
        ARGS(INT_OR_NULL(waveform->id), TEXT(waveform->device), TEXT(sent->id),
             INT(waveform->signal), TEXT(form), TEXT(sent->mrn), INT(sent->time_kind),
             INT(sent->time), INT(waveform->derive), INT(sent->receipt), INT(waveform->started),
             INT(waveform->heard), INT(waveform->length), INT(waveform->held), INT(waveform->ended),
             INT(waveform->state), INT(waveform->settled), INT_OR_NULL(waveform->reading)));
    if (!waveform->id)
        waveform->id = id;
}

bool store_waveform_load(struct store *store, int64_t id, struct waveform *waveform)
{
    struct query query = query_start(store, "SELECT * FROM waveforms WHERE id = ?", ARGS(INT(id)));
    if (!query_next(&query))
        return false;
    *waveform = (struct waveform){.id = query_int(&query)};
    TEXT_COPY(waveform->device, query_text(&query));
    TEXT_COPY(waveform->sent.id, query_text(&query));
    waveform->signal = (enum signal_kind)query_int(&query);
    char *form;
    waveform->rate = strtod(query_text(&query), &form);
    waveform->scale = strtod(form, &form);
    waveform->offset = strtod(form, NULL);
    TEXT_COPY(waveform->sent.mrn, query_text(&query));
    waveform->sent.time_kind = (enum sent_time)query_int(&query);
    waveform->sent.time = query_int(&query);
    waveform->derive = query_int(&query);
    waveform->sent.receipt = query_int(&query);
    waveform->started = query_int(&query);
    waveform->heard = query_int(&query);
    waveform->length = query_int(&query);
    waveform->held = query_int(&query);
    waveform->ended = query_int(&query);
    waveform->state = (enum waveform_state)query_int(&query);
    waveform->settled = query_int(&query);
    waveform->reading = query_int(&query);
    query_end(&query);
    return true;
}

int64_t store_waveform_latest(struct store *store, const struct waveform *like)
{
    return query_value(store,
                       "SELECT max(id) FROM waveforms WHERE (device, sent_id, signal) = (?, ?, ?)",
                       ARGS(TEXT(like->device), TEXT(like->sent.id), INT(like->signal)));
}

int64_t store_waveform_of_reading(struct store *store, int64_t reading, enum signal_kind signal)
{
    return query_value(store, "SELECT id FROM waveforms WHERE reading = ? AND signal = ?",
                       ARGS(INT(reading), INT(signal)));
}

bool store_reading_has_waveform(struct store *store, int64_t reading)
{
    return query_value(store, "SELECT 1 FROM waveforms WHERE reading = ? AND state != ?",
                       ARGS(INT(reading), INT(WAVEFORM_REFUSED)));
}

int64_t store_waveforms_open(struct store *store, const char *device)
{
    return query_value(
        store, "SELECT count(*) FROM waveforms WHERE device = ? AND NOT settled AND state = ?",
        ARGS(TEXT(device), INT(WAVEFORM_OPEN)));
}

void store_waveforms_unsettled(struct store *store,
                               bool (*visit)(void *context, struct waveform *waveform),
                               void *context)
{
    struct query query =
        query_start(store,
                    "SELECT id FROM waveforms WHERE NOT settled"
                    " ORDER BY row_number() OVER (PARTITION BY device ORDER BY id), id",
                    NO_ARGS);
    while (query_next(&query)) {
        struct waveform waveform;
        if (store_waveform_load(store, query_int(&query), &waveform) && !visit(context, &waveform))
            query_end(&query);
    }
}

int64_t store_waveform_match(struct store *store, const struct waveform *waveform)
{
    const struct sent_reading *sent = &waveform->sent;
    /* One may give the time at which the measurement began, and the other that of its end. */
    int64_t lasts = llround((double)waveform->length / waveform->rate * SECOND_MS);
    return query_value(
        store,
        "SELECT max(id) FROM readings WHERE ifnull(sent_id, sent_time) = ?1 AND device = ?2"
        " AND fingerprint IS NOT NULL AND received BETWEEN ?3 AND ?4"
        " AND ifnull(mrn = ?5, 1) AND ifnull(abs(sent_time - ?6) <= ?8, 1)"
        " AND NOT EXISTS (SELECT 1 FROM assignments WHERE device = ?2 AND (?6 + sent_time) IS NULL"
        "  AND (since BETWEEN min(received, ?9) + 1 AND max(received, ?9)"
        "   OR until BETWEEN min(received, ?9) + 1 AND max(received, ?9)))"
        " AND NOT EXISTS (SELECT 1 FROM waveforms WHERE reading = readings.id AND signal = ?7)"
        " HAVING count(*) = 1",
        ARGS(TEXT(sent->id), TEXT(waveform->device), INT(waveform->started - WAVEFORM_JOIN_MS),
             INT(waveform->heard + WAVEFORM_JOIN_MS), TEXT_OR_NULL(sent->mrn),
             ONLY_IF(sent->time_kind == SENT_TIME_INSTANT, INT(sent->time)), INT(waveform->signal),
             INT(lasts + SECOND_MS), INT(waveform->started)));
}

int64_t store_waveforms_delete_before(struct store *store, int64_t time, int64_t most)
{
    return query_run(store,
                     "DELETE FROM waveforms WHERE id IN (SELECT id FROM waveforms"
                     " WHERE settled AND started < ? ORDER BY started LIMIT ?)",
                     ARGS(INT(time), INT(most)));
}

/* Differences wrap round in 32 bits, so that any two samples have one. */
static void difference_put(struct buffer *bytes, uint32_t difference)
{
    uint32_t zigzag = difference >> 31 ? ~(difference << 1) : difference << 1;
    for (; zigzag > 127; zigzag >>= 7)
        buffer_add(bytes, &(uint8_t){(uint8_t)(zigzag | 128)}, 1);
    buffer_add(bytes, &(uint8_t){(uint8_t)zigzag}, 1);
}

static uint32_t difference_take(const uint8_t *bytes, size_t size, size_t *used)
{
    uint32_t zigzag = 0;
    for (int shift = 0; shift < 32 && *used < size; shift += 7) {
        uint8_t byte = bytes[(*used)++];
        zigzag |= (uint32_t)(byte & 127) << shift;
        if (byte < 128)
            break;
    }
    return zigzag & 1 ? ~(zigzag >> 1) : zigzag >> 1;
}

int32_t *store_samples_load(struct store *store, int64_t waveform, int64_t start, int64_t end)
{
    int32_t *samples = memory_new((size_t)(end - start + 1) * sizeof *samples);
    for (int64_t at = start; at < end; at++)
        samples[at - start] = SAMPLE_MISSING;
    struct query query = query_start(
        store,
        "SELECT start, samples FROM waveform_runs WHERE waveform = ? AND end > ? AND start < ?",
        ARGS(INT(waveform), INT(start), INT(end)));
    while (query_next(&query)) {
        int64_t at = query_int(&query);
        size_t size, used = 0;
        const uint8_t *bytes = query_blob(&query, &size);
        for (uint32_t sample = 0; used < size && at < end; at++) {
            sample += difference_take(bytes, size, &used);
            if (at >= start)
                samples[at - start] = (int32_t)sample;
        }
    }
    return samples;
}

float *store_values_load(struct store *store, const struct waveform *waveform)
{
    int32_t *samples = store_samples_load(store, waveform->id, 0, waveform->length);
    float *values = memory_new((size_t)(waveform->length + 1) * sizeof *values);
    for (int64_t i = 0; i < waveform->length; i++)
        values[i] = samples[i] == SAMPLE_MISSING
                        ? NAN
                        : (float)(samples[i] * waveform->scale + waveform->offset);
    free(samples);
    return values;
}

int64_t store_samples_add(struct store *store, int64_t waveform, int64_t start, int64_t end,
                          const int32_t *samples)
{
    int64_t added = 0;
    for (int64_t at = start; at < end; at++) {
        struct buffer bytes = {0};
        int64_t first = at;
        for (uint32_t before = 0; at < end && samples[at - start] != SAMPLE_MISSING; at++) {
            difference_put(&bytes, (uint32_t)samples[at - start] - before);
            before = (uint32_t)samples[at - start];
        }
        if (at > first)
            query_run(store, "INSERT INTO waveform_runs VALUES (?, ?, ?, ?)",
                      ARGS(INT(waveform), INT(first), INT(at), BLOB(bytes.data, bytes.size)));
        added += at - first;
        buffer_free(&bytes);
    }
    return added;
}

void store_samples_merge(struct store *store, const struct waveform *waveform)
{
    int32_t *samples = store_samples_load(store, waveform->id, 0, waveform->length);
    query_run(store, "DELETE FROM waveform_runs WHERE waveform = ?", ARGS(INT(waveform->id)));
    store_samples_add(store, waveform->id, 0, waveform->length, samples);
    free(samples);
}
