#include "firmware-client/ports/linux/replay/plan.h"

#include "firmware-client/ports/linux/host.h"
#include "proto/civil.h"
#include "proto/topic.h"
#include "proto/waveform/strip.h"

#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* 2020-01-01. A station takes an earlier time for a wrong clock, and uses that of arrival. */
#define EARLIEST_TIME INT64_C(1577836800000)

/* FNV-1a. */
static uint64_t fingerprint_of(struct span text, int64_t start)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325) ^ (uint64_t)start;
    for (size_t i = 0; i < text.size; i++)
        hash = (hash ^ (unsigned char)text.start[i]) * UINT64_C(0x100000001B3);
    return hash;
}

/* When the moment `offset` ms into the file is due. */
static int64_t plan_due(const struct plan_settings *settings, int64_t offset)
{
    return (int64_t)ceil((double)offset / settings->speed);
}

/* Dates a file that lasts `span` ms, starting at `start` unless that is 0. */
static bool plan_begin(struct plan *plan, const struct plan_settings *settings, int64_t start,
                       int64_t span)
{
    /* A fast replay starts so far back that the file's clock catches up with ours as it ends. */
    int64_t lead = span - plan_due(settings, span);
    int64_t limit = settings->now - (lead > 0 ? lead : 0), latest = limit - limit % SECOND_MS;
    *plan = (struct plan){.start = start ? start : latest};
    plan->end = plan->start + span;
    plan->fingerprint = fingerprint_of(settings->text, plan->start);

    char text[RFC3339_SIZE];
    if (latest < EARLIEST_TIME)
        return host_complain("the file spans %" PRId64 " days, so it would begin before 2020, "
                             "which a station takes for a wrong clock",
                             span / DAY_MS);
    if (plan->start < EARLIEST_TIME)
        return host_complain("a station takes times before 2020 for a wrong clock: give a later "
                             "--start, up to %s",
                             rfc3339_format(text, latest));
    if (plan->start > limit)
        return host_complain("that would send times in the future: give --start %s or earlier",
                             rfc3339_format(text, latest));
    return true;
}

/* The same file, start and `number` give the same id, so the station knows a repeat. */
static void plan_id(const struct plan *plan, unsigned number, char id[PLAN_ID_SIZE])
{
    snprintf(id, PLAN_ID_SIZE, "r%016" PRIx64 "-%u", plan->fingerprint, number);
}

/* Appends a copy of `payload`. The result is valid until the next is added. */
static struct plan_message *plan_add(struct plan *plan, const char *device, const char *leaf,
                                     const struct writer *payload, int64_t due)
{
    if ((plan->count & (plan->count - 1)) == 0) /* full at each power of two */
        plan->messages = host_resize(plan->messages, 2 * plan->count, sizeof *plan->messages);
    struct plan_message *message = &plan->messages[plan->count++];
    *message = (struct plan_message){.device = device,
                                     .leaf = leaf,
                                     .payload = host_copy(payload->text, payload->size),
                                     .due = due,
                                     .counts = strcmp(leaf, "status") != 0};
    plan->counted += message->counts;
    return message;
}

/* Appends a status. Its time shows the station that the cuff's clock is right. */
static void plan_add_status(struct plan *plan, const struct plan_settings *settings,
                            const char *device, const char *state, int64_t due)
{
    char text[MESSAGE_SIZE(0)];
    struct writer payload = writer_start(text, sizeof text);
    message_write_status(&payload,
                         &(struct status_message){.state = state, .time = settings->now + due});
    plan_add(plan, device, "status", &payload, due);
}

void plan_free(struct plan *plan)
{
    for (size_t i = 0; i < plan->count; i++)
        free(plan->messages[i].payload);
    free(plan->messages);
}

/* Each cuff of a table switches on before its first reading, and off after its last. */

enum { ROW_IS_FIRST = 1, ROW_IS_LAST = 2 };

struct sighting {
    const char *device;
    size_t row;
};

static const char *device_of(const struct table_row *row, const struct plan_settings *settings)
{
    return row->device ? row->device : settings->device;
}

static int sightings_compare(const void *left, const void *right)
{
    const struct sighting *a = left, *b = right;
    int order = strcmp(a->device, b->device);
    return order ? order : (a->row > b->row) - (a->row < b->row);
}

/* For each row, whether it is its cuff's first or last. The caller frees the result. */
static uint8_t *ends_find(const struct table *table, const struct plan_settings *settings)
{
    size_t count = table->count;
    struct sighting *seen = host_resize(NULL, count, sizeof *seen);
    for (size_t i = 0; i < count; i++)
        seen[i] = (struct sighting){device_of(&table->rows[i], settings), i};
    qsort(seen, count, sizeof *seen, sightings_compare);

    uint8_t *ends = host_resize(NULL, count, sizeof *ends);
    for (size_t i = 0; i < count; i++) {
        bool first = i == 0 || strcmp(seen[i].device, seen[i - 1].device) != 0;
        bool last = i + 1 == count || strcmp(seen[i].device, seen[i + 1].device) != 0;
        ends[seen[i].row] = (first ? ROW_IS_FIRST : 0) | (last ? ROW_IS_LAST : 0);
    }
    free(seen);
    return ends;
}

static void reading_add(struct plan *plan, const struct table_row *row, int64_t offset,
                        const struct plan_settings *settings)
{
    char id[PLAN_ID_SIZE], text[MESSAGE_SIZE(0) + MRN_MAX * sizeof "\\u0000"];
    plan_id(plan, row->line, id);
    struct reading_message reading = {.origin = {.id = id,
                                                 .time = plan->start + offset,
                                                 .mrn = row->mrn ? row->mrn : settings->mrn,
                                                 .wants_receipt = settings->wants_receipts},
                                      .zeros = row->given};
    memcpy(reading.values, row->values, sizeof reading.values);
    struct writer payload = writer_start(text, sizeof text);
    message_write_reading(&payload, &reading);

    struct plan_message *message =
        plan_add(plan, device_of(row, settings), "reading", &payload, plan_due(settings, offset));
    if (settings->wants_receipts)
        memcpy(message->id, id, sizeof id);
}

bool plan_table(struct plan *plan, const struct table *table, const struct plan_settings *settings)
{
    int64_t first = table->rows[0].time, span = table->rows[table->count - 1].time - first;
    int64_t start = table->dated && !settings->start ? first : settings->start;
    if (!plan_begin(plan, settings, start, span))
        return false;
    plan->noun = "reading";

    uint8_t *ends = ends_find(table, settings);
    for (size_t i = 0; i < table->count; i++) {
        const struct table_row *row = &table->rows[i];
        int64_t offset = row->time - first, due = plan_due(settings, offset);
        if (ends[i] & ROW_IS_FIRST) {
            plan_add_status(plan, settings, device_of(row, settings), "idle", due);
            plan->devices++;
        }
        reading_add(plan, row, offset, settings);
        if (ends[i] & ROW_IS_LAST)
            plan_add_status(plan, settings, device_of(row, settings), "off", due);
    }
    free(ends);
    return true;
}

/* A recording goes as snippets. The station derives the reading of a cuff trace; the pulse of an
 * ECG or PPG strip is found here, as a node finds it, and follows as the strip's reading. */

/* A snippet holds a second, or more where that would make more snippets than this. */
enum { SNIPPETS_MAX = 120, SNIPPET_SAMPLES_MAX = SIGNAL_SAMPLES_MAX / SNIPPETS_MAX };
static_assert(SNIPPET_SAMPLES_MAX >= (int)SIGNAL_RATE_MAX, "a snippet holds a second");

/* Chooses the finest useful power of ten at which every sample fits 16 bits. */
static void scale_choose(struct snippet_message *snippet, const struct recording *recording)
{
    static const int finest[SIGNAL_COUNT] = {
        [SIGNAL_CUFF] = -2, [SIGNAL_ECG] = -3, [SIGNAL_PPG] = -4};
    double least = recording->samples[0], most = least;
    for (size_t i = 1; i < recording->count; i++) {
        least = fmin(least, recording->samples[i]);
        most = fmax(most, recording->samples[i]);
    }
    snippet->scale_exponent = finest[recording->signal];
    if (fmax(-least, most) > INT16_MAX * pow(10, snippet->scale_exponent))
        snippet->offset = (int32_t)fmax(-INT32_MAX, fmin((least + most) / 2, INT32_MAX));
    while (fmax(snippet->offset - least, most - snippet->offset) >
           INT16_MAX * pow(10, snippet->scale_exponent))
        snippet->scale_exponent++;
}

static int64_t offset_of(const struct recording *recording, size_t index)
{
    return (int64_t)index * SECOND_MS / recording->rate;
}

static void snippets_add(struct plan *plan, const struct recording *recording,
                         const struct plan_settings *settings, struct message_origin origin)
{
    int16_t samples[SNIPPET_SAMPLES_MAX];
    char text[MESSAGE_SIZE(SNIPPET_SAMPLES_MAX) + MESSAGE_SIZE(0)];
    struct snippet_message snippet = {.origin = {.id = origin.id},
                                      .signal = recording->signal,
                                      .rate = recording->rate,
                                      .samples = samples,
                                      .derive = recording->signal == SIGNAL_CUFF};
    if (snippet.derive)
        snippet.origin = origin;
    scale_choose(&snippet, recording);
    double scale = pow(10, snippet.scale_exponent);
    size_t each = (recording->count + SNIPPETS_MAX - 1) / SNIPPETS_MAX;
    if (each < (size_t)recording->rate)
        each = (size_t)recording->rate;

    for (size_t index = 0; index < recording->count; index += each) {
        snippet.index = (uint32_t)index;
        snippet.last = index + each >= recording->count;
        snippet.count = snippet.last ? recording->count - index : each;
        assert(snippet.count <= SNIPPET_SAMPLES_MAX);
        for (size_t i = 0; i < snippet.count; i++)
            samples[i] =
                (int16_t)lround(((double)recording->samples[index + i] - snippet.offset) / scale);
        struct writer payload = writer_start(text, sizeof text);
        message_write_snippet(&payload, &snippet);
        plan_add(plan, settings->device, "waveform", &payload,
                 plan_due(settings, offset_of(recording, index + snippet.count)));
    }
}

/* False if the strip gives no pulse, so that no reading follows it. */
static bool pulse_add(struct plan *plan, const struct recording *recording,
                      const struct plan_settings *settings, struct message_origin origin)
{
    struct strip_settings analysis = {.signal = recording->signal, .rate = recording->rate};
    struct strip_result result = strip_measure(&analysis, recording->samples, recording->count);
    if (result.refusal != STRIP_ANSWERED)
        return host_complain("sending the strip without a reading. %s",
                             strip_advice(result.refusal));

    struct reading_message reading = {.origin = origin,
                                      .values[VITAL_PULSE] = result.pulse,
                                      .flags = result.irregular ? FLAG_IRREGULAR : 0};
    char text[2 * MESSAGE_SIZE(0)];
    struct writer payload = writer_start(text, sizeof text);
    message_write_reading(&payload, &reading);
    plan_add(plan, settings->device, "reading", &payload, plan->messages[plan->count - 1].due);
    return true;
}

bool plan_recording(struct plan *plan, const struct recording *recording,
                    const struct plan_settings *settings)
{
    int64_t span = offset_of(recording, recording->count);
    if (!plan_begin(plan, settings, settings->start, span))
        return false;
    plan->noun = "message";
    plan->devices = 1;

    char id[PLAN_ID_SIZE];
    plan_id(plan, 1, id);
    struct message_origin origin = {.id = id,
                                    .time = plan->start,
                                    .mrn = settings->mrn,
                                    .wants_receipt = settings->wants_receipts};
    plan_add_status(plan, settings, settings->device, "measuring", 0);
    snippets_add(plan, recording, settings, origin);
    bool has_reading =
        recording->signal == SIGNAL_CUFF || pulse_add(plan, recording, settings, origin);
    if (has_reading && settings->wants_receipts) {
        struct plan_message *last = &plan->messages[plan->count - 1];
        memcpy(last->id, id, sizeof id);
        last->companions = plan->counted - 1;
    }
    plan_add_status(plan, settings, settings->device, "off", plan_due(settings, span));
    return true;
}
