#include "tests/simulation/promises.h"

#include <stdarg.h>
#include <stdio.h>

#include "daemon/base/text.h"
#include "daemon/store/alarms.h"
#include "daemon/store/patients.h"
#include "daemon/store/readings.h"

#define ACKNOWLEDGEMENT_LASTS (15 * MINUTE_MS)

void promise_break(struct world *world, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!*world->broken)
        vsnprintf(world->broken, sizeof world->broken, format, arguments);
    va_end(arguments);
}

static const char *name_of(const struct person *person)
{
    return person ? person->name : "a visitor";
}

static bool is_beyond(enum profile profile, enum vital vital, enum side side, int value,
                      enum priority priority)
{
    const struct limits all = profile_limits(profile);
    const int *limits = all.of[vital];
    bool critical = priority == PRIORITY_HIGH;
    int low = limits[critical ? LIMIT_CRITICAL_LOW : LIMIT_LOW];
    int high = limits[critical ? LIMIT_CRITICAL_HIGH : LIMIT_HIGH];
    return value && (side == SIDE_LOW ? value < low : high && value > high);
}

static struct alarm alarm_of(struct store *store, enum condition condition, int64_t patient,
                             const char *subject)
{
    struct alarm_key key = {.condition = condition, .patient = patient};
    TEXT_COPY(key.subject, subject);
    struct alarm alarm;
    store_alarm_find(store, &key, &alarm);
    return alarm;
}

static bool sounds_high(struct alarm alarm)
{
    return alarm.open && alarm.priority == PRIORITY_HIGH && !alarm.acknowledged.time &&
           !alarm.paused_at && !alarm.confirming;
}

/* Someone who has left, or was never a patient, has no limits but an adult's. */
static bool is_in_care(const struct measurement *measurement)
{
    const struct person *person = measurement->person;
    return person && person->admitted && measurement->time >= person->stay_start;
}

static bool is_critical(const struct measurement *measurement, enum vital vital, enum side side)
{
    int value = measurement->values[vital];
    enum profile own = measurement->person ? measurement->person->profile : PROFILE_ADULT;
    return is_beyond(own, vital, side, value, PRIORITY_HIGH) &&
           (is_in_care(measurement) || is_beyond(PROFILE_ADULT, vital, side, value, PRIORITY_HIGH));
}

static bool patient_is_heard(const struct world *world, struct store *store,
                             const struct measurement *measurement, enum condition condition,
                             enum vital vital)
{
    const struct person *person = measurement->person;
    if (!person || !person->admitted)
        return false;
    const struct acknowledgement *seen = &person->acknowledged[condition];
    int worse_by =
        (measurement->values[vital] - seen->values[vital]) * condition_facts(condition)->side;
    return (seen->values[vital] && world->now - seen->time <= ACKNOWLEDGEMENT_LASTS &&
            worse_by < 2 * vital_margin(vital)) ||
           sounds_high(alarm_of(store, condition, person->patient, ""));
}

/* A vital whose critical value does not sound on its patient, or -1. */
static int vital_unheard(const struct world *world, struct store *store,
                         const struct measurement *measurement)
{
    for (int condition = 0; condition < CONDITION_COUNT; condition++) {
        const struct condition_facts *facts = condition_facts(condition);
        for (int vital = 0; vital < VITAL_COUNT; vital++)
            if (facts->vitals & VITAL_BIT(vital) && is_critical(measurement, vital, facts->side) &&
                !patient_is_heard(world, store, measurement, condition, vital))
                return vital;
    }
    return -1;
}

/* No station can know whose a value is until it is told of the move before it. */
static bool awaits_record(const struct measurement *measurement)
{
    return world_move_is_unrecorded(measurement->cuff) &&
           measurement->time >= measurement->cuff->moved;
}

static void silence_report(struct world *world, const struct measurement *measurement, int vital,
                           const char *when)
{
    if (vital >= 0)
        promise_break(world, "Never silent: %s %d of reading %d, measured on %s, does not sound %s",
                      vital_name(vital), measurement->values[vital], measurement->number,
                      name_of(measurement->person), when);
}

static void critical_values_check(struct world *world, struct store *store,
                                  struct measurement *measurement)
{
    int vital = vital_unheard(world, store, measurement);
    bool unheard = vital >= 0 && !sounds_high(alarm_of(store, CONDITION_UNASSIGNED_READING, 0,
                                                       measurement->cuff->device));
    if (store_error(store))
        return;
    measurement->unheard = unheard && awaits_record(measurement);
    if (unheard && !measurement->unheard)
        silence_report(world, measurement, vital, "at all");
}

void promises_check_arrival(struct world *world, struct station *station,
                            struct measurement *measurement)
{
    if (!measurement->cuff) {
        silence_report(world, measurement, vital_unheard(world, station->store, measurement),
                       "at all");
        return;
    }
    const struct person *wearer = measurement->cuff->recorded;
    if (measurement->spoiling != SPOILT_WHOLE)
        critical_values_check(world, station->store, measurement);
    else if (wearer &&
             !alarm_of(station->store, CONDITION_CHECK_PATIENT, wearer->patient, "").open &&
             !store_error(station->store))
        promise_break(world, "Never silent: nothing says that the cuff of %s cannot be read",
                      wearer->name);
}

static void values_check(struct world *world, struct measurement *measurement,
                         const struct reading *reading)
{
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        measurement->stored[vital] = reading->values[vital];
        if (measurement->values[vital] && measurement->values[vital] != reading->values[vital])
            promise_break(world, "Never lost: %s %d of reading %d is not stored", vital_name(vital),
                          measurement->values[vital], measurement->number);
    }
}

static void place_check(struct world *world, struct measurement *measurement, struct copy *copy,
                        const struct reading *reading)
{
    bool is_theirs = measurement->person && reading->patient == measurement->person->patient;
    if (!reading->patient && reading->review != REVIEW_UNASSIGNED)
        promise_break(world, "Never lost: reading %d is neither charted nor waiting for review",
                      measurement->number);
    if (reading->patient && !is_theirs && !awaits_record(measurement))
        promise_break(world,
                      "Never the wrong patient: reading %d, measured on %s, is under patient %ld",
                      measurement->number, name_of(measurement->person), reading->patient);
    if (is_theirs && copy->patient != reading->patient && is_in_care(measurement))
        silence_report(world, measurement, vital_unheard(world, world->station->store, measurement),
                       "on the chart that it has moved to");
    copy->patient = reading->patient;
}

/* Beyond any station: a redelivery with no id, and no time that can be believed. */
static bool repeat_can_be_told(const struct measurement *measurement)
{
    return measurement->cuff->kind <= KIND_AGEING ||
           (measurement->cuff->kind == KIND_TIMED && !measurement->clock_unusable &&
            measurement->spoiling != SPOILT_TIME);
}

void promises_check_copies(struct world *world, struct measurement *measurement)
{
    struct store *store = world->station->store;
    if ((measurement->deliveries || measurement->receipted) && !measurement->copy_count)
        promise_break(world, "Never lost: reading %d was acknowledged, and is not stored",
                      measurement->number);
    if (measurement->spoiling == SPOILT_WHOLE)
        return;
    if (measurement->copy_count > 1 && repeat_can_be_told(measurement))
        promise_break(world, "Never lost: reading %d is stored twice", measurement->number);
    for (int i = 0; i < measurement->copy_count; i++) {
        struct reading reading;
        if (!store_reading_load(store, measurement->copies[i].id, &reading)) {
            promise_break(world, "Never lost: reading %d has gone", measurement->number);
            return;
        }
        values_check(world, measurement, &reading);
        place_check(world, measurement, &measurement->copies[i], &reading);
    }
    if (measurement->unheard && measurement->copy_count && !awaits_record(measurement))
        critical_values_check(world, store, measurement);
}

static bool alarm_is_founded(const struct world *world, const struct person *person,
                             const struct alarm *alarm)
{
    const struct condition_facts *facts = condition_facts(alarm->key.condition);
    for (int i = 0; i < world->measurement_count; i++) {
        const struct measurement *measurement = &world->measurements[i];
        bool may_be_theirs =
            measurement->person == person || (measurement->cuff && awaits_record(measurement));
        for (int vital = 0; may_be_theirs && vital < VITAL_COUNT; vital++)
            if (facts->vitals & VITAL_BIT(vital) &&
                is_beyond(person->profile, vital, facts->side, measurement->stored[vital],
                          alarm->priority))
                return true;
    }
    return false;
}

void promises_check_patients(struct world *world)
{
    struct store *store = world->station->store;
    for (struct person *person = world->people; person < world->people + PEOPLE; person++) {
        struct patient patient;
        if (!store_patient_load(store, person->patient, &patient))
            continue;
        if (!text_equal(patient.name, person->name))
            promise_break(world, "Never the wrong patient: the record of %s now names %s",
                          person->name, patient.name);
        struct ids open = store_alarms_open(store, patient.id);
        struct alarm alarm;
        for (size_t i = 0; i < open.count && store_alarm_load(store, open.at[i], &alarm); i++)
            if (condition_facts(alarm.key.condition)->vitals &&
                !alarm_is_founded(world, person, &alarm))
                promise_break(world,
                              "Never the wrong patient: %s has a %s alarm for another's value: %s",
                              person->name, priority_names[alarm.priority], alarm.message);
        ids_free(&open);
    }
}
