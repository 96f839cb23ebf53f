#include "daemon/station/monitoring.h"

#include <stdio.h>
#include <sys/param.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/station/alarms.h"
#include "daemon/station/commands.h"
#include "daemon/station/news2.h"
#include "daemon/station/quiet.h"
#include "daemon/store/alarms.h"
#include "daemon/store/assignments.h"
#include "daemon/store/chart.h"
#include "daemon/store/cuffs.h"
#include "daemon/store/monitoring.h"
#include "daemon/store/patients.h"
#include "daemon/store/quiet.h"

/* So that a tick stays short when many deadlines fall together. */
enum { LOOKS_A_TICK = 500 };

struct look {
    struct station *station;
    const struct monitoring_settings *settings;
    struct patient patient;
    bool away;
    struct close_watch close_watch;
    int64_t next;
};

static struct alarm_key cuff_key(enum condition condition, const char *device, int64_t patient)
{
    struct alarm_key key = {.condition = condition, .patient = patient};
    TEXT_COPY(key.subject, device);
    return key;
}

/* Whether a deadline has passed. One that has not calls for another look. */
static bool look_passed(struct look *look, int64_t deadline)
{
    if (deadline <= look->station->now.steady)
        return true;
    look->next = MIN(look->next, deadline);
    return false;
}

/* Since when a cuff could have been heard. The station's own deafness raises no alarm about a cuff,
 * but neither does it end one. */
static int64_t heard_since(const struct look *look, const struct alarm_key *key)
{
    struct alarm alarm;
    store_alarm_find(look->station->store, key, &alarm);
    return alarm.open ? 0 : look->station->hearing.since;
}

static void cuff_faults_follow(struct station *station, const struct cuff *cuff, int64_t wearer)
{
    bool in_use = wearer || (cuff->state != CUFF_OFF && cuff->state != CUFF_LOST);
    bool flat = cuff->battery != BATTERY_UNKNOWN &&
                cuff->battery < station->settings->monitoring.battery_low;
    char message[160];
    struct alarm_key key = cuff_key(CONDITION_BATTERY_LOW, cuff->device, wearer);
    snprintf(message, sizeof message, "The battery of cuff %s is at %d%%", cuff->device,
             cuff->battery);
    station_alarm_follow(station, &key, in_use && flat ? PRIORITY_LOW : PRIORITY_NONE, message);
    key.condition = CONDITION_CUFF_CLOCK;
    snprintf(message, sizeof message, "The clock of cuff %s is wrong", cuff->device);
    station_alarm_follow(station, &key, in_use && cuff->clock.wrong ? PRIORITY_LOW : PRIORITY_NONE,
                         message);
}

static void cuff_look(void *context, const struct cuff *worn)
{
    struct look *look = context;
    struct cuff cuff = *worn;
    struct alarm_key key = cuff_key(CONDITION_CUFF_LOST, cuff.device, look->patient.id);
    bool lost = !look->away && look_passed(look, cuff_lost_deadline(look->settings, &cuff,
                                                                    heard_since(look, &key)));
    char message[160];
    snprintf(message, sizeof message, "Cuff %s is no longer heard", cuff.device);
    station_alarm_follow(look->station, &key, lost ? PRIORITY_MEDIUM : PRIORITY_NONE, message);
    cuff_faults_follow(look->station, &cuff, look->patient.id);

    bool runs = !look->away && cuff_may_be_started(&cuff, look->patient.profile);
    int interval = close_watch_interval(&look->close_watch, patient_interval(&look->patient, true));
    station_schedule(look->station, &cuff, runs ? interval : 0);
    if (cuff.scheduled == SCHEDULE_IN_DOUBT)
        look_passed(look, look->station->now.steady + MINUTE_MS);
}

/* Once the wall clock has been set back, a later pressure bears an earlier time than the "newest",
 * so those stored since that one count too. */
static int64_t pressure_last(const struct look *look, int64_t allowance)
{
    struct store *store = look->station->store;
    struct moment now = look->station->now;
    struct newest newest;
    if (!store_newest_load(store, look->patient.id, VITAL_SYS, &newest))
        return 0;
    int64_t since = store_pressure_stored_after(store, look->patient.id, newest.reading,
                                                now.wall - allowance, now.wall);
    return MAX(newest.measured.steady, since ? now.steady - (now.wall - since) : 0);
}

static void overdue_look(struct look *look, bool wears_cuff)
{
    struct alarm_key key = {.condition = CONDITION_OVERDUE, .patient = look->patient.id};
    int interval = patient_interval(&look->patient, wears_cuff);
    int64_t deadline = NO_DEADLINE;
    if (interval != INTERVAL_NEVER && !look->away) {
        int64_t allowance = overdue_allowance(look->settings, interval);
        int64_t last = pressure_last(look, allowance);
        int64_t audible = wears_cuff ? heard_since(look, &key) + look->settings->cuff_lost : 0;
        deadline = MAX(last, look->patient.admitted.steady) + allowance;
        deadline = MAX(deadline, audible);
    }
    char message[80];
    snprintf(message, sizeof message, "No pressure has come; one is due every %d min", interval);
    station_alarm_follow(look->station, &key,
                         look_passed(look, deadline) ? PRIORITY_MEDIUM : PRIORITY_NONE, message);
}

static void away_look(struct look *look)
{
    struct station *station = look->station;
    struct monitoring monitoring;
    store_monitoring_load(station->store, look->patient.id, &monitoring);
    if (!monitoring.away_until.wall)
        return;
    look->away = !look_passed(look, monitoring.away_until.steady);
    if (look->away)
        return;
    monitoring.away_until = (struct moment){0};
    store_monitoring_save(station->store, look->patient.id, &monitoring);
    ids_add(&station->events.patients, look->patient.id);
}

void station_monitor_patient(struct station *station, int64_t patient)
{
    struct look look = {
        .station = station, .settings = &station->settings->monitoring, .next = NO_DEADLINE};
    if (!store_patient_load(station->store, patient, &look.patient) || look.patient.discharged)
        return;
    away_look(&look);
    look.close_watch = station_close_watch_follow(station, &look.patient);
    if (look.close_watch.stage == CLOSE_WATCH_EASING)
        look_passed(&look, look.close_watch.until);
    overdue_look(&look, store_cuffs_worn(station->store, patient, cuff_look, &look));
    store_look_set(station->store, patient, look.next);
}

void station_monitor_cuff(struct station *station, const char *device)
{
    struct assignment worn;
    if (store_assignment_of_cuff(station->store, device, &worn)) {
        station_monitor_patient(station, worn.patient);
        ids_add(&station->events.patients, worn.patient);
        return;
    }
    struct cuff cuff;
    store_cuff_load(station->store, device, &cuff);
    cuff_faults_follow(station, &cuff, 0);
    if (cuff.scheduled != SCHEDULE_NEVER_SENT)
        station_schedule(station, &cuff, 0);
}

void station_monitor_queue(struct station *station, const char *device,
                           const struct cuff_status *status)
{
    struct assignment worn;
    int64_t wearer = store_assignment_of_cuff(station->store, device, &worn) ? worn.patient : 0;
    if (wearer && status->state == CUFF_LOST)
        return; /* a will says nothing of the queue */
    struct alarm_key key = cuff_key(CONDITION_CUFF_QUEUE, device, wearer);
    char message[160];
    if (status->dropped)
        snprintf(message, sizeof message, "Cuff %s has lost %ld reading%s", device, status->dropped,
                 status->dropped == 1 ? "" : "s");
    else
        snprintf(message, sizeof message, "The queue of cuff %s is full", device);
    bool losing = status->dropped || status->queue_full;
    station_alarm_follow(station, &key, losing ? PRIORITY_MEDIUM : PRIORITY_NONE, message);
}

void station_monitor_release(struct station *station, const char *device, int64_t patient)
{
    static const enum condition conditions[] = {CONDITION_CUFF_LOST, CONDITION_BATTERY_LOW,
                                                CONDITION_CUFF_CLOCK, CONDITION_CUFF_QUEUE};
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        struct alarm_key key = cuff_key(conditions[i], device, patient);
        station_alarm_follow(station, &key, PRIORITY_NONE, "");
    }
}

void station_monitoring_tick(struct station *station)
{
    struct ids due = store_looks_due(station->store, station->now.steady, LOOKS_A_TICK);
    for (size_t i = 0; i < due.count; i++)
        station_monitor_patient(station, due.at[i]);
    ids_free(&due);
}

bool station_patient_away(struct station *station, const struct actor *actor, int64_t patient,
                          int minutes, const char *reason, struct problem *problem)
{
    if (!station_patient_admitted(station, patient, &(struct patient){0}, problem))
        return false;
    struct monitoring monitoring;
    store_monitoring_load(station->store, patient, &monitoring);
    if (minutes)
        station_audit(station, actor, "patient.away", patient, "for %d min: %s", minutes, reason);
    else if (monitoring.away_until.wall)
        station_audit(station, actor, "patient.back", patient, "%s", monitoring.away_reason);
    monitoring.away_until = (struct moment){.wall = station->now.wall + minutes * MINUTE_MS,
                                            .steady = station->now.steady + minutes * MINUTE_MS};
    TEXT_COPY(monitoring.away_by, actor->name);
    TEXT_COPY(monitoring.away_reason, reason);
    store_monitoring_save(station->store, patient, &monitoring);
    ids_add(&station->events.patients, patient);
    station_monitor_patient(station, patient);
    return true;
}

bool station_monitoring_update(struct station *station, const struct actor *actor, int64_t id,
                               const struct monitoring *monitoring, struct problem *problem)
{
    struct patient patient;
    if (!station_patient_admitted(station, id, &patient, problem))
        return false;
    struct monitoring before;
    store_monitoring_load(station->store, id, &before);
    bool switched_on =
        monitoring->news2_when == NEWS2_WHEN_ALWAYS && before.news2_when != NEWS2_WHEN_ALWAYS;
    if (switched_on && !news2_suits(&patient, station->now.wall))
        return problem_set(problem, PROBLEM_CONFLICT,
                           "NEWS2 is only for the adult profile, from the age of 16");
    store_monitoring_save(station->store, id, monitoring);
    station_audit(station, actor, "monitoring.changed", id, "news2_when %s, repeat %s",
                  news2_when_names[monitoring->news2_when], monitoring->repeat ? "on" : "off");
    if (monitoring->news2_when != NEWS2_WHEN_NEVER)
        station_news2_judge(station, &patient, NULL);
    else
        station_news2_end(station, id);
    return true;
}

bool station_close_watch_stop(struct station *station, const struct actor *actor, int64_t patient,
                              struct problem *problem)
{
    if (!station_patient_admitted(station, patient, &(struct patient){0}, problem))
        return false;
    struct close_watch watch = store_close_watch_load(station->store, patient);
    if (watch.stage != CLOSE_WATCH_ON && watch.stage != CLOSE_WATCH_EASING)
        return true;
    store_close_watch_save(station->store, patient,
                           &(struct close_watch){.stage = CLOSE_WATCH_STOPPED});
    station_audit(station, actor, "close_watch.stopped", patient,
                  "the cuff is back on its interval");
    ids_add(&station->events.patients, patient);
    station_monitor_patient(station, patient);
    return true;
}

void station_quiet_choose(struct station *station, const struct actor *actor,
                          const struct ward *ward, const struct quiet *quiet)
{
    store_quiet_save(station->store, ward->id, quiet);
    station_audit(station, actor, "ward.quiet_changed", 0,
                  "ward %s: confirm %s, rest %d min, suggest %s, close watch %s", ward->name,
                  quiet->confirm ? "on" : "off",
                  quiet->rest_min ? quiet->rest_min : REST_MINUTES_USUAL,
                  quiet->suggest ? "on" : "off", quiet->close_watch ? "on" : "off");
    struct ids patients = store_patients_admitted(station->store, ward->name);
    for (size_t i = 0; i < patients.count; i++) {
        station_monitor_patient(station, patients.at[i]);
        ids_add(&station->events.patients, patients.at[i]);
    }
    ids_free(&patients);
}
