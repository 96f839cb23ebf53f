#include "daemon/station/pauses.h"

#include "daemon/station/alarms.h"
#include "daemon/station/patients.h"
#include "daemon/store/alarms.h"
#include "daemon/store/pauses.h"

static void alarms_mark(struct station *station, int64_t patient, bool paused)
{
    ids_add(&station->news.patients, patient);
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

void station_pause_apply(struct station *station, struct alarm *alarm)
{
    struct pause pause;
    if (!alarm->id && alarm->priority < PRIORITY_HIGH &&
        store_pause_load(station->store, alarm->key.patient, &pause))
        alarm->paused_at = alarm->priority;
    pause_review(alarm);
}

void station_pauses_tick(struct station *station)
{
    struct ids over = store_pauses_over(station->store, station->now.steady);
    for (size_t i = 0; i < over.count; i++)
        pause_lift(station, over.at[i]);
    ids_free(&over);
}
