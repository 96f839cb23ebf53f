#include "daemon/ward/validation.h"

#include <math.h>
#include <stdlib.h>

#include "daemon/base/text.h"
#include "daemon/base/zone.h"
#include "proto/civil.h"

#define START_OF_2020 INT64_C(1577836800000)
#define CLOCK_AHEAD_MAX (5 * MINUTE_MS)
#define CLOCK_PROOF_WITHIN (2 * MINUTE_MS)

enum { PULSE_PRESSURE_LEAST = 10 };

struct range vital_possible(enum vital vital)
{
    static const struct range ranges[] = {
        [VITAL_SYS] = {25, 300},   [VITAL_DIA] = {10, 250},  [VITAL_MAP] = {15, 280},
        [VITAL_PULSE] = {20, 300}, [VITAL_SPO2] = {30, 100}, [VITAL_TEMP] = {250, 450},
        [VITAL_RESP] = {1, 150},
    };
    return ranges[vital];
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
