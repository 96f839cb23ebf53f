#include "daemon/station/alarms.h"

#include <assert.h>

#include "daemon/base/text.h"
#include "daemon/base/zone.h"
#include "daemon/formats/records.h"
#include "daemon/station/paging.h"
#include "daemon/store/alarms.h"
#include "daemon/store/patients.h"

static void alarm_place(struct alarm *alarm, const struct patient *patient)
{
    TEXT_COPY(alarm->ward, patient->ward);
    TEXT_COPY(alarm->bed, patient->bed);
}

static void event_record(struct station *station, const struct alarm *alarm, enum alarm_event event,
                         int64_t reading)
{
    struct json body = {0};
    alarm_event_json(&body, event, station->now.wall, alarm);
    struct alarm_entry entry = {
        .alarm = alarm->id,
        .time = station->now.wall,
        .event = event,
        .reading = reading,
        .signature = event == ALARM_ACKNOWLEDGED ? &alarm->acknowledged : NULL,
        .body = event == ALARM_UPDATED ? NULL : body.text.data,
    };
    if (event != ALARM_UPDATED || reading)
        store_alarm_entry_add(station->store, &entry);
    station_page(station, alarm, event);
    batch_add_alarm(&station->events, event, alarm->ward, body.text);
}

/* Settles whether an alarm that is about to be saved is paused. */
static void pause_apply(struct station *station, struct alarm *alarm)
{
    struct pause pause;
    if (!alarm->id && alarm->priority < PRIORITY_HIGH &&
        store_pause_load(station->store, alarm->key.patient, &pause))
        alarm->paused_at = alarm->priority;
    pause_review(alarm);
}

void station_alarm_record(struct station *station, struct alarm *alarm, unsigned events,
                          int64_t reading)
{
    if (!events)
        return;
    /* Only screens know of it, so only they hear that it has closed. */
    if (alarm->confirming)
        events = EVENT_BIT(ALARM_UPDATED);
    struct patient patient;
    if (!alarm->id && store_patient_load(station->store, alarm->key.patient, &patient))
        alarm_place(alarm, &patient);
    pause_apply(station, alarm);
    assert(station->in_transaction);
    assert(alarm->open || (!alarm->active && !alarm->paused_at));
    alarm->revision++;
    store_alarm_save(station->store, alarm);
    for (int event = 0; event < ALARM_EVENT_COUNT; event++)
        if (events & EVENT_BIT(event))
            event_record(station, alarm, event, reading);
}

void station_alarm_follow(struct station *station, const struct alarm_key *key,
                          enum priority priority, const char *message)
{
    assert(!condition_facts(key->condition)->clinical);
    struct alarm alarm;
    store_alarm_find(station->store, key, &alarm);
    station_alarm_record(station, &alarm, alarm_follow(&alarm, priority, message, station->now), 0);
}

bool station_alarm_acknowledge(struct station *station, const struct actor *actor, int64_t id,
                               int64_t seen, const char *note, struct alarm *alarm,
                               struct problem *problem)
{
    if (!store_alarm_load(station->store, id, alarm))
        return problem_set(problem, PROBLEM_NOT_FOUND, "There is no alarm %ld", id);
    if (seen && alarm_worsened_since(alarm, seen)) {
        int64_t minute = zone_to_local(station->now.wall) / MINUTE_MS;
        return problem_set(problem, PROBLEM_CONFLICT,
                           "The alarm has worsened or come back since it was shown. Look at it "
                           "again, then acknowledge it. At %02ld:%02ld: %s",
                           minute / 60 % 24, minute % 60, alarm->message);
    }
    struct signature signature = signature_make(actor, station->now.wall, note);
    unsigned events = alarm_acknowledge(alarm, &signature, station->now);
    station_alarm_record(station, alarm, events, 0);
    if (events)
        station_audit(station, actor, "alarm.acknowledged", alarm->key.patient, "alarm %ld, %s", id,
                      condition_facts(alarm->key.condition)->name);
    return true;
}

void station_alarms_follow_patient(struct station *station, const struct patient *patient)
{
    struct ids open = store_alarms_open(station->store, patient->id);
    struct alarm alarm;
    for (size_t i = 0; i < open.count && store_alarm_load(station->store, open.at[i], &alarm);
         i++) {
        alarm_place(&alarm, patient);
        unsigned events =
            patient->discharged ? alarm_close(&alarm, station->now) : EVENT_BIT(ALARM_UPDATED);
        station_alarm_record(station, &alarm, events, 0);
    }
    ids_free(&open);
}

void station_alarms_remind(struct station *station)
{
    struct ids due =
        store_alarms_to_remind(station->store, station->now.steady - ALARM_REMINDER_AFTER);
    struct alarm alarm;
    for (size_t i = 0; i < due.count && store_alarm_load(station->store, due.at[i], &alarm); i++)
        if (condition_facts(alarm.key.condition)->clinical)
            station_alarm_record(station, &alarm, alarm_sound_again(&alarm, station->now), 0);
    ids_free(&due);
}

static void alarms_mark(struct station *station, int64_t patient, bool paused)
{
    ids_add(&station->events.patients, patient);
    struct ids open = store_alarms_open(station->store, patient);
    struct alarm alarm;
    for (size_t i = 0; i < open.count && store_alarm_load(station->store, open.at[i], &alarm);
         i++) {
        alarm.paused_at = paused ? alarm.priority : PRIORITY_NONE;
        station_alarm_record(station, &alarm, EVENT_BIT(ALARM_UPDATED), 0);
    }
    ids_free(&open);
}

bool station_pause(struct station *station, const struct actor *actor, int64_t patient_id,
                   int64_t minutes, const char *reason, struct pause *pause,
                   struct problem *problem)
{
    struct patient patient;
    if (!station_patient_admitted(station, patient_id, &patient, problem))
        return false;
    if (!*reason)
        return problem_set(problem, PROBLEM_INVALID, "reason must say why the alarms are paused");
    *pause = (struct pause){
        .patient = patient.id,
        .signature = signature_make(actor, station->now.wall, reason),
        .until = {.wall = station->now.wall + minutes * MINUTE_MS,
                  .steady = station->now.steady + minutes * MINUTE_MS},
    };
    store_pause_save(station->store, pause);
    alarms_mark(station, patient.id, true);
    station_audit(station, actor, "alarms.paused", patient.id, "%ld min: %s", minutes, reason);
    return true;
}

static bool pause_lift(struct station *station, int64_t patient)
{
    if (!store_pause_delete(station->store, patient))
        return false;
    alarms_mark(station, patient, false);
    return true;
}

void station_pause_end(struct station *station, const struct actor *actor, int64_t patient)
{
    if (pause_lift(station, patient))
        station_audit(station, actor, "alarms.resumed", patient, "before the pause ran out");
}

void station_pauses_tick(struct station *station)
{
    struct ids over = store_pauses_over(station->store, station->now.steady);
    for (size_t i = 0; i < over.count; i++)
        pause_lift(station, over.at[i]);
    ids_free(&over);
}
