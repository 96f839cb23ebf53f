#include "daemon/ward/imports.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/ward/readings.h"

/* A tenth of the size of a whole reading, which is made from it when it is stored. */
struct past_reading {
    int64_t time;
    double sent[VITAL_COUNT];
    int16_t kept[VITAL_COUNT];
    int16_t observed[OBSERVATION_COUNT];
    uint32_t author; /* from 1, its place in `authors`; 0 if it is no set */
    uint32_t line;
    uint16_t given;
    uint8_t flags;
    bool kilopascals, suspect;
};

static void history_refuse(struct history *history, size_t line, const char *reasons)
{
    if (history->rejected++ >= HISTORY_REFUSALS_MAX)
        return;
    history->refusals = memory_grow(history->refusals, &history->refusal_capacity,
                                    history->refusal_count + 1, sizeof *history->refusals);
    assert(history->refusal_count < HISTORY_REFUSALS_MAX);
    struct refusal *refusal = &history->refusals[history->refusal_count++];
    refusal->line = line;
    TEXT_COPY(refusal->reason, reasons);
    refusal->reason[strcspn(refusal->reason, "\n")] = '\0';
}

bool history_add(struct history *history, const struct sent_reading *sent, bool suspect,
                 const char *by, size_t line, int64_t now)
{
    struct reading reading = {0};
    if (!sent_is_observed_only(sent))
        reading_validate(&reading, sent);
    if (reading.verdict == VERDICT_REJECTED ||
        (sent->time > now && clock_is_wrong(sent->time, now))) {
        history_refuse(history, line,
                       reading.verdict == VERDICT_REJECTED ? reading.reasons
                                                           : "Its time is in the future.");
        return true;
    }
    assert(history->count <= HISTORY_READINGS_MAX);
    if (history->count == HISTORY_READINGS_MAX)
        return false;
    history->readings = memory_grow(history->readings, &history->capacity, history->count + 1,
                                    sizeof *history->readings);
    struct past_reading *past = &history->readings[history->count++];
    *past = (struct past_reading){.time = sent->time,
                                  .line = (uint32_t)line,
                                  .given = (uint16_t)sent->given,
                                  .flags = (uint8_t)sent->flags,
                                  .kilopascals = sent->kilopascals,
                                  .suspect = suspect};
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        past->sent[vital] = sent->values[vital];
        assert(reading.values[vital] <= INT16_MAX); /* no possible value is larger */
        past->kept[vital] = (int16_t)reading.values[vital];
    }
    for (int kind = 0; kind < OBSERVATION_COUNT; kind++)
        past->observed[kind] = (int16_t)sent->observed[kind];
    if (*by || observed_any(sent->observed)) {
        past->author = (uint32_t)history->authors.size + 1;
        buffer_add(&history->authors, by, strlen(by) + 1);
    }
    return true;
}

static int compare(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

static int by_content(const void *first, const void *second)
{
    const struct past_reading *a = first, *b = second;
    if (a->time != b->time)
        return compare(a->time, b->time);
    int order = memcmp(a->kept, b->kept, sizeof a->kept);
    return order || a->given ? order : memcmp(a->observed, b->observed, sizeof a->observed);
}

static int by_time_then_line(const void *first, const void *second)
{
    const struct past_reading *a = first, *b = second;
    return a->time != b->time ? compare(a->time, b->time) : compare(a->line, b->line);
}

void history_finish(struct history *history)
{
    struct past_reading *readings = history->readings;
    if (!history->count)
        return;
    qsort(readings, history->count, sizeof *readings, by_content);
    size_t kept = 1;
    for (size_t i = 1; i < history->count; i++)
        if (by_content(&readings[kept - 1], &readings[i]) != 0)
            readings[kept++] = readings[i];
    history->duplicates += history->count - kept;
    history->count = kept;
    qsort(readings, kept, sizeof *readings, by_time_then_line);
}

void history_reading(const struct history *history, size_t index, struct reading *reading)
{
    assert(index < history->count);
    const struct past_reading *past = &history->readings[index];
    struct sent_reading sent = {
        .given = past->given, .flags = past->flags, .kilopascals = past->kilopascals};
    memcpy(sent.values, past->sent, sizeof sent.values);
    *reading = (struct reading){.source = SOURCE_IMPORT, .time = past->time};
    if (past->given)
        reading_validate(reading, &sent);
    else
        reading->verdict = VERDICT_NO_VALUES;
    if (past->suspect && reading->verdict == VERDICT_ACCEPTED) {
        reading->verdict = VERDICT_SUSPECT;
        reading_explain(reading, "The imported file marks it as suspect.");
    }
}

const char *history_observed(const struct history *history, size_t index,
                             int observed[OBSERVATION_COUNT])
{
    const struct past_reading *past = &history->readings[index];
    for (int kind = 0; kind < OBSERVATION_COUNT; kind++)
        observed[kind] = past->observed[kind];
    return past->author ? history->authors.data + past->author - 1 : NULL;
}

void history_free(struct history *history)
{
    buffer_free(&history->authors);
    free(history->readings);
    free(history->refusals);
}
