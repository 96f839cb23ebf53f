#include "daemon/ward/reading.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "proto/civil.h"

#define HASH_START UINT64_C(0xcbf29ce484222325)

/* FNV-1a. Only readings with one device and one id or time are ever compared by it. */
static uint64_t hash_add(uint64_t hash, const void *bytes, size_t size)
{
    for (const unsigned char *byte = bytes; size--; byte++)
        hash = (hash ^ *byte) * UINT64_C(0x100000001b3);
    return hash;
}

static int64_t fingerprint_of(const struct sent_reading *sent)
{
    uint64_t hash = hash_add(HASH_START, sent->values, sizeof sent->values);
    hash = hash_add(hash, &sent->kilopascals, sizeof sent->kilopascals);
    hash = hash_add(hash, sent->mrn, strlen(sent->mrn) + 1);
    hash = hash_add(hash, sent->error, strlen(sent->error) + 1);
    return (int64_t)(hash_add(hash, sent->fault, strlen(sent->fault)) >> 1);
}

/* A time that names no instant still tells one reading from the next. */
static int64_t time_as_sent(const struct sent_reading *sent)
{
    const char *text = sent->unreadable_time;
    return *text ? (int64_t)(hash_add(HASH_START, text, strlen(text)) >> 1) : sent->time;
}

struct reading_identity reading_identify(const struct sent_reading *sent, int64_t arrival)
{
    bool timed = sent->time_kind == SENT_TIME_INSTANT || sent->time_kind == SENT_TIME_LOCAL ||
                 *sent->unreadable_time;
    /* Without an id, the time is all that tells two equal pressures apart. */
    bool any_time = sent->receipt && *sent->id;
    return (struct reading_identity){.known = timed || *sent->id,
                                     .timed = timed,
                                     .sent_time = time_as_sent(sent),
                                     .any_time = any_time,
                                     .since = timed || any_time ? INT64_MIN : arrival - DAY_MS,
                                     .fingerprint = fingerprint_of(sent)};
}

unsigned reading_vitals(const struct reading *reading)
{
    unsigned vitals = 0;
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        vitals |= reading->values[vital] ? VITAL_BIT(vital) : 0;
    return vitals;
}

void reading_explain(struct reading *reading, const char *format, ...)
{
    char sentence[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    for (char *at = sentence; (at = strchr(at, '\n'));)
        *at = ' ';
    size_t used = strlen(reading->reasons), room = sizeof reading->reasons - used;
    if (snprintf(reading->reasons + used, room, "%s\n", sentence) >= (int)room)
        reading->reasons[used] = '\0';
}

const char *verdict_name(enum verdict verdict)
{
    static const char *const names[] = {"accepted", "suspect", "rejected"};
    return names[verdict];
}

const char *source_name(enum source source)
{
    static const char *const names[] = {"cuff", "nurse", "import"};
    return names[source];
}

const char *reading_clock_name(enum reading_clock clock)
{
    static const char *const names[] = {"sender", "arrival", "wrong"};
    return names[clock];
}

const char *doubt_explanation(enum doubt doubt)
{
    static const char *const sentences[] = {
        [DOUBT_NONE] = "",
        [DOUBT_NO_WEARER] = "Nobody wore this cuff when it measured.",
        [DOUBT_UNKNOWN_MRN] = "No admitted patient has the record number that it names.",
        [DOUBT_DISCHARGED] = "Its patient has been discharged since it was measured.",
        [DOUBT_OTHER_MRN] = "The record number that it names is not that of the cuff's wearer.",
        [DOUBT_UNPROVED_CLOCK] =
            "The cuff has changed wearer since, and has not shown that its clock is right.",
        [DOUBT_TIME_UNKNOWN] = "The cuff does not know when it measured this.",
        [DOUBT_WRONG_CLOCK] = "The cuff's clock is wrong, and it has lately left another patient.",
        [DOUBT_STATION_CLOCK] = "The station's clock was changed around a move of the cuff.",
        [DOUBT_HELD_UP] =
            "It has no time of its own, and was held up while the cuff changed wearer.",
        [DOUBT_NEAR_MOVE] = "The cuff changed wearer so near its time that the clocks cannot tell "
                            "which came first.",
        [DOUBT_OTHER_USER] =
            "The cuff names another of its users than it did first on this patient.",
    };
    return sentences[doubt];
}
