#include "daemon/station/review.h"

#include <assert.h>
#include <stdio.h>

#include "daemon/base/text.h"
#include "daemon/station/alarms.h"
#include "daemon/station/chart.h"
#include "daemon/station/news2.h"
#include "daemon/store/alarms.h"
#include "daemon/store/assignments.h"
#include "daemon/store/chart.h"
#include "daemon/store/patients.h"

static bool is_critical_for(struct store *store, const struct reading *reading, int64_t id)
{
    struct patient patient;
    return store_patient_load(store, id, &patient) &&
           limits_worst(&patient.limits, reading->values) == PRIORITY_HIGH;
}

/* A baby's pulse of 70 must sound as high even while nobody knows that it is the baby's. */
static bool is_critical_for_anyone(const struct station *station, const struct reading *reading)
{
    struct store *store = station->store;
    if (limits_worst(&station->settings->profiles[PROFILE_ADULT], reading->values) == PRIORITY_HIGH)
        return true;
    struct ids people =
        store_wearers_since(store, reading->device, reading->time - reading->early - DAY_MS);
    if (*reading->mrn)
        ids_add(&people, store_patient_with_mrn(store, reading->mrn));
    bool critical = false;
    for (size_t i = 0; i < people.count && !critical; i++)
        critical = is_critical_for(store, reading, people.at[i]);
    ids_free(&people);
    return critical;
}

void station_reading_file(const struct station *station, struct reading *reading, int64_t patient,
                          enum doubt doubt)
{
    assert(!patient || !doubt);
    reading->patient = patient;
    reading->doubt = doubt;
    reading->critical = !patient && is_critical_for_anyone(station, reading);
    if (reading->verdict == VERDICT_REJECTED)
        reading->review = REVIEW_REJECTED;
    else
        reading->review = patient ? REVIEW_NONE : REVIEW_UNASSIGNED;
}

void station_unassigned_follow(struct station *station, const char *device,
                               const struct reading *arrived)
{
    struct alarm_key key = {.condition = CONDITION_UNASSIGNED_READING};
    TEXT_COPY(key.subject, device);
    struct alarm alarm;
    store_alarm_find(station->store, &key, &alarm);
    enum priority priority = store_unassigned_priority(station->store, device);
    char message[sizeof alarm.message];
    snprintf(message, sizeof message, "%s from cuff %s waits for review",
             priority == PRIORITY_HIGH ? "A critical reading" : "A reading", device);
    unsigned events = alarm_follow(&alarm, priority, message, station->now);
    /* An acknowledgement covers the dangerous values that were seen, and not the next one. */
    if (arrived && arrived->critical)
        events |= alarm_sound_again(&alarm, station->now);
    station_alarm_record(station, &alarm, events, arrived ? arrived->id : 0);
}

void station_unassigned_reconsider(struct station *station, const char *device,
                                   const struct patient *wearer)
{
    struct ids waiting = store_unassigned_mild(station->store, device);
    struct reading reading;
    for (size_t i = 0;
         i < waiting.count && store_reading_load(station->store, waiting.at[i], &reading); i++) {
        reading.critical = limits_worst(&wearer->limits, reading.values) == PRIORITY_HIGH;
        if (!reading.critical)
            continue;
        store_reading_mark_critical(station->store, reading.id);
        station_unassigned_follow(station, device, &reading);
    }
    ids_free(&waiting);
}

static bool is_on_chart(const struct reading *reading, const struct patient *patient)
{
    return reading->patient == patient->id && !reading->voided.time &&
           reading->source != SOURCE_IMPORT && reading->time >= patient->stay_start;
}

static void chart_leave(struct station *station, int64_t patient_id, const struct reading *reading)
{
    struct patient patient;
    if (!store_patient_load(station->store, patient_id, &patient))
        return;
    store_newest_withdraw(station->store, &patient, reading->id, station->now);
    station_observations_rescore(station, &patient, reading);
    station_chart_remove(station, &patient, reading);
}

/* A reading that `joins` a chart is judged as if it had just arrived. */
static void chart_revise(struct station *station, const struct reading *reading, bool joins)
{
    struct patient patient;
    if (!store_patient_load(station->store, reading->patient, &patient))
        return;
    station_observations_rescore(station, &patient, reading);
    if (is_on_chart(reading, &patient))
        store_newest_offer(station->store, reading, station->now);
    else
        store_newest_withdraw(station->store, &patient, reading->id, station->now);
    /* One that came in this stay may be dated before it only because a clock is wrong. */
    int64_t came = reading->received + steps_blur(&station->timing.steps, station->now);
    if (joins && !patient.discharged && reading->source != SOURCE_IMPORT &&
        came >= patient.stay_start)
        station_chart_add(station, &patient, reading);
    station_chart_recheck(station, &patient);
}

void station_reading_correct(struct station *station, const struct reading *reading,
                             enum correction kind, int64_t former_patient,
                             const struct signature *signature)
{
    bool moved = former_patient != reading->patient;
    store_reading_correct(station->store, reading, kind, former_patient, signature);
    if (moved)
        chart_leave(station, former_patient, reading);
    chart_revise(station, reading, moved);
    station_unassigned_follow(station, reading->device,
                              reading->review == REVIEW_UNASSIGNED ? reading : NULL);
}

static bool reading_stands(const struct reading *reading, struct problem *problem)
{
    return !reading->voided.time ||
           problem_set(problem, PROBLEM_CONFLICT, "Reading %ld has been voided", reading->id);
}

bool station_reading_void(struct station *station, const struct actor *actor,
                          struct reading *reading, const char *reason, struct problem *problem)
{
    if (!*reason)
        return problem_set(problem, PROBLEM_INVALID, "reason is required");
    if (!reading_stands(reading, problem))
        return false;
    reading->voided = signature_make(actor, station->now.wall, reason);
    reading->review = REVIEW_NONE;
    station_reading_correct(station, reading, CORRECTION_VOIDED, reading->patient,
                            &reading->voided);
    station_audit(station, actor, "reading.voided", reading->patient, "reading %ld: %s",
                  reading->id, reason);
    return true;
}

bool station_reading_assign(struct station *station, const struct actor *actor,
                            struct reading *reading, int64_t patient_id, struct problem *problem)
{
    struct patient patient;
    if (!store_patient_load(station->store, patient_id, &patient))
        return problem_set(problem, PROBLEM_INVALID, "There is no patient %ld", patient_id);
    if (reading->verdict == VERDICT_REJECTED)
        return problem_set(problem, PROBLEM_CONFLICT,
                           "Reading %ld was rejected, so it has no values to assign", reading->id);
    if (!reading_stands(reading, problem))
        return false;
    int64_t former = reading->patient;
    if (former == patient_id)
        return true;
    station_reading_file(station, reading, patient_id, DOUBT_NONE);
    struct signature signature = signature_make(actor, station->now.wall, "");
    station_reading_correct(station, reading, CORRECTION_ASSIGNED, former, &signature);
    station_audit(station, actor, "reading.assigned", patient_id, "reading %ld", reading->id);
    if (former)
        station_audit(station, actor, "reading.taken_away", former, "reading %ld", reading->id);
    return true;
}

bool station_reading_dismiss(struct station *station, const struct actor *actor,
                             struct reading *reading, const char *reason, struct problem *problem)
{
    if (reading->review == REVIEW_NONE)
        return problem_set(problem, PROBLEM_CONFLICT, "Reading %ld is not waiting for review",
                           reading->id);
    reading->review = REVIEW_NONE;
    struct signature signature = signature_make(actor, station->now.wall, reason);
    station_reading_correct(station, reading, CORRECTION_DISMISSED, reading->patient, &signature);
    station_audit(station, actor, "reading.dismissed", reading->patient, "reading %ld",
                  reading->id);
    return true;
}
