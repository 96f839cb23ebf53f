#include "daemon/ward/readings.h"

#include <assert.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/text.h"
#include "daemon/base/zone.h"
#include "proto/civil.h"

#define HASH_START UINT64_C(0xcbf29ce484222325)
#define START_OF_2020 INT64_C(1577836800000)
#define CLOCK_AHEAD_MAX (5 * MINUTE_MS)
#define CLOCK_PROOF_WITHIN (2 * MINUTE_MS)

enum { PULSE_PRESSURE_LEAST = 10 };

/* FNV-1a. Only readings with one device and one id or time are ever compared by it. */
static uint64_t hash_add(uint64_t hash, const void *bytes, size_t size)
{
    for (const unsigned char *byte = bytes; size--; byte++)
        hash = (hash ^ *byte) * UINT64_C(0x100000001b3);
    return hash;
}

/* Fingerprints are stored, so a later vital counts only in a reading that has it. */
static uint64_t values_hash(const double values[VITAL_COUNT])
{
    uint64_t hash = hash_add(HASH_START, values, VITAL_ORIGINAL_COUNT * sizeof *values);
    for (int vital = VITAL_ORIGINAL_COUNT; vital < VITAL_COUNT; vital++)
        if (values[vital] != 0)
            hash = hash_add(hash_add(hash, &vital, sizeof vital), &values[vital], sizeof *values);
    return hash;
}

static int64_t fingerprint_of(const struct sent_reading *sent)
{
    uint64_t hash = values_hash(sent->values);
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
        [DOUBT_NEAR_MOVE] = ("The cuff changed wearer so near its time that the clocks cannot tell "
                             "which came first."),
        [DOUBT_OTHER_USER] =
            "The cuff names another of its users than it did first on this patient.",
    };
    return sentences[doubt];
}

/* Rounds half up. The nudge is for halves such as 36.15, which a double holds a shade too low. */
static double steps_of(const struct sent_reading *sent, enum vital vital)
{
    double value = sent->values[vital];
    if (sent->kilopascals && vital_is_pressure(vital))
        value *= MMHG_PER_KPA;
    return floor(value * vital_steps(vital) + 0.5 + 1e-9);
}

static bool pressures_crossed(struct reading *reading, const struct sent_reading *sent)
{
    double sys = steps_of(sent, VITAL_SYS), dia = steps_of(sent, VITAL_DIA);
    if (sent->values[VITAL_SYS] == 0 || sent->values[VITAL_DIA] == 0 || sys > dia)
        return false;
    reading_explain(reading, "sys %g is not above dia %g, so the pressures were dropped.", sys,
                    dia);
    return true;
}

static void value_keep_if_possible(struct reading *reading, enum vital vital, double steps)
{
    struct range possible = vital_possible(vital);
    if (steps >= possible.least && steps <= possible.most) {
        assert(steps > 0); /* zero would mean that it was not measured */
        reading->values[vital] = (int)steps;
        return;
    }
    int unit = vital_steps(vital);
    reading->dropped |= VITAL_BIT(vital);
    reading_explain(reading, "%s %g is outside %d to %d, and was dropped.", vital_name(vital),
                    steps / unit, possible.least / unit, possible.most / unit);
}

static void spoilt_drop(struct reading *reading, const struct sent_reading *sent)
{
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        if (!(sent->spoilt & VITAL_BIT(vital)))
            continue;
        bool for_unit = (sent->spoilt & SPOILT_UNIT) && vital_is_pressure(vital);
        reading->dropped |= VITAL_BIT(vital);
        reading_explain(reading, "%s %s, and was dropped.", vital_name(vital),
                        for_unit ? "is in an unknown unit" : "cannot be read as one number");
    }
    if (sent->spoilt & SPOILT_FLAGS)
        reading_explain(reading, "The cuff's flags cannot be read.");
}

static void values_keep(struct reading *reading, const struct sent_reading *sent)
{
    spoilt_drop(reading, sent);
    bool crossed = !(sent->spoilt & SPOILT_UNIT) && pressures_crossed(reading, sent);
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        if (sent->values[vital] == 0 || (sent->spoilt & VITAL_BIT(vital)))
            continue;
        if (crossed && vital_is_pressure(vital))
            reading->dropped |= VITAL_BIT(vital);
        else
            value_keep_if_possible(reading, vital, steps_of(sent, vital));
    }
}

static void failure_note(struct reading *reading, const struct sent_reading *sent)
{
    bool none_left = ((sent->given | sent->spoilt) & VITALS_PRESSURE) &&
                     !(reading_vitals(reading) & VITALS_PRESSURE);
    reading->failed = *sent->error || none_left;
    if (*sent->error)
        reading_explain(reading, "The cuff reported the error %s.", sent->error);
    else if (none_left)
        reading_explain(reading, "The pressure failed.");
}

static void pressures_compare(struct reading *reading)
{
    int sys = reading->values[VITAL_SYS], dia = reading->values[VITAL_DIA];
    int *map = &reading->values[VITAL_MAP];
    if (!sys || !dia)
        return;
    assert(sys > dia); /* crossed pressures were dropped */
    if (!*map) {
        *map = dia + (sys - dia + 1) / 3;
        reading->map_derived = true;
    }
    if (sys - dia < PULSE_PRESSURE_LEAST)
        reading_explain(reading, "sys is only %d mmHg above dia.", sys - dia);
    if (*map < dia || *map > sys)
        reading_explain(reading, "map %d is not between dia and sys.", *map);
}

static void flags_note(struct reading *reading)
{
    for (int bit = 0; bit < FLAG_COUNT; bit++)
        if (reading->flags & 1u << bit & (FLAG_MOVEMENT | FLAG_LOOSE_CUFF | FLAG_POSITION))
            reading_explain(reading, "The cuff flagged %s.", flag_name(bit));
}

void reading_validate(struct reading *reading, const struct sent_reading *sent)
{
    assert(!reading_vitals(reading) && !reading->dropped);
    TEXT_COPY(reading->sent_id, sent->id);
    TEXT_COPY(reading->mrn, sent->mrn);
    TEXT_COPY(reading->error, sent->error);
    reading->flags = sent->flags;
    reading->verdict = VERDICT_REJECTED;
    if (*sent->fault) {
        reading_explain(reading, "%s.", sent->fault);
        return;
    }
    values_keep(reading, sent);
    assert(!(reading_vitals(reading) & reading->dropped));
    failure_note(reading, sent);
    if (!reading_vitals(reading)) {
        reading_explain(reading, "It holds no usable value.");
        return;
    }
    pressures_compare(reading);
    flags_note(reading);
    reading->verdict = *reading->reasons ? VERDICT_SUSPECT : VERDICT_ACCEPTED;
}

bool clock_is_wrong(int64_t time, int64_t arrival)
{
    return time < START_OF_2020 || time > arrival + CLOCK_AHEAD_MAX;
}

bool clock_is_proved(int64_t time, int64_t arrival)
{
    return llabs(time - arrival) <= CLOCK_PROOF_WITHIN;
}

int64_t sent_instant(const struct sent_reading *sent, int64_t arrival)
{
    if (sent->time_kind == SENT_TIME_LOCAL)
        return zone_from_local(sent->time, arrival);
    return sent->time_kind == SENT_TIME_INSTANT ? sent->time : 0;
}

void reading_date(struct reading *reading, const struct sent_reading *sent, int64_t arrival)
{
    reading->received = arrival;
    reading->time = arrival - sent->age;
    reading->clock = READING_CLOCK_ARRIVAL;
    if (sent->time_kind == SENT_TIME_NONE)
        return;
    int64_t time = sent_instant(sent, arrival);
    reading->clock = READING_CLOCK_WRONG;
    if (clock_is_wrong(time, arrival))
        return;
    reading->clock = READING_CLOCK_SENDER;
    reading->time = time < arrival ? time : arrival;
}
