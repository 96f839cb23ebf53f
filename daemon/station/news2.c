#include "daemon/station/news2.h"

#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/base/text.h"
#include "daemon/station/alarms.h"
#include "daemon/store/alarms.h"
#include "daemon/store/monitoring.h"
#include "daemon/store/news2.h"
#include "daemon/store/observations.h"
#include "daemon/store/readings.h"

static void alarm_find(struct station *station, int64_t patient, struct alarm *alarm)
{
    store_alarm_find(station->store,
                     &(struct alarm_key){.condition = CONDITION_NEWS2, .patient = patient}, alarm);
}

/* A score is no better because a bad value has aged out of it, or a suspect one has replaced it. */
static enum priority priority_held(const struct alarm *alarm, const struct news2_inputs *inputs,
                                   int64_t window_start)
{
    if (inputs->suspect_time && inputs->suspect_time >= window_start)
        return alarm->score_priority;
    struct news2 ageless = news2_score(inputs, INT64_MAX);
    return MIN(alarm->score_priority, news2_priority(&ageless));
}

/* Scoring takes several searches, which most of a cuff's readings can be spared. */
static bool score_may_alarm(struct station *station, const struct patient *patient,
                            const struct monitoring *monitoring, const struct reading *reading)
{
    if (monitoring->news2_when != NEWS2_WHEN_OBSERVED)
        return monitoring->news2_when == NEWS2_WHEN_ALWAYS;
    return !reading ||
           reading->time - monitoring->observed <= station->settings->monitoring.news2_window ||
           store_conditions_active(station->store, patient->id) & CONDITION_BIT(CONDITION_NEWS2);
}

/* A nurse's set that is entered behind newer values is scored as it stood. Where that is worse than
 * `arrived`, it takes its place and gives the words. */
static bool late_score_consider(struct station *station, const struct patient *patient,
                                int64_t time, struct breach *arrived, char *message, size_t room)
{
    struct news2_inputs inputs = store_news2_inputs_at(station->store, patient, time);
    struct news2 score = news2_score(&inputs, station->settings->monitoring.news2_window);
    enum priority priority = news2_priority(&score);
    if (!priority || priority < arrived->priority || score.total <= arrived->value)
        return false;
    *arrived = (struct breach){.priority = priority, .value = score.total, .time = time};
    size_t used = (size_t)snprintf(message, room, "Entered late: ");
    news2_describe(&score, message + used, room - used);
    return true;
}

void station_news2_judge(struct station *station, const struct patient *patient,
                         const struct reading *reading)
{
    struct monitoring monitoring;
    store_monitoring_load(station->store, patient->id, &monitoring);
    if (reading && reading->source == SOURCE_NURSE && reading->time > monitoring.observed) {
        monitoring.observed = reading->time;
        store_monitoring_save(station->store, patient->id, &monitoring);
    }
    int64_t window = station->settings->monitoring.news2_window;
    if (reading && reading->time - monitoring.observed <= window)
        station_observations_complete(station, patient, reading);
    if (!score_may_alarm(station, patient, &monitoring, reading))
        return;
    struct news2_inputs inputs = store_news2_inputs(station->store, patient, station->now.wall);
    struct news2 score = news2_score(&inputs, window);
    struct alarm alarm;
    alarm_find(station, patient->id, &alarm);

    enum priority held = priority_held(&alarm, &inputs, score.time - window);
    struct breach breach = {
        .priority = news2_priority(&score), .value = score.total, .time = score.time};
    /* A cuff's values alone can keep up an alarm that a nurse's began, but begin none. */
    if (!score.observed && monitoring.news2_when == NEWS2_WHEN_OBSERVED && !alarm.active)
        breach.priority = PRIORITY_NONE;
    char message[sizeof alarm.message];
    news2_describe(&score, message, sizeof message);
    bool keeps_words = !breach.priority || breach.priority < held;
    breach.priority = priority_higher(breach.priority, held);
    struct breach arrived = breach;
    if (reading && reading->source == SOURCE_NURSE && reading->time < score.time &&
        late_score_consider(station, patient, reading->time, &arrived, message, sizeof message))
        keeps_words = false;
    unsigned events =
        alarm_follow_score(&alarm, &breach, &arrived, keeps_words ? NULL : message, station->now);
    station_alarm_record(station, &alarm, events, reading ? reading->id : 0);
}

void station_news2_end(struct station *station, int64_t patient)
{
    struct alarm alarm;
    alarm_find(station, patient, &alarm);
    station_alarm_record(station, &alarm, alarm_close(&alarm, station->now), 0);
}

/* -1 unless it is complete. */
static int complete_total(const struct observation_set *set)
{
    struct news2 score = observation_set_score(set);
    return score.missing ? -1 : score.total;
}

static void set_score(struct station *station, const struct patient *patient,
                      struct observation_set *set)
{
    store_observations_gather(station->store, patient, station->settings->monitoring.news2_window,
                              set);
    set->was_complete |= observation_set_is_complete(set);
    store_observations_save(station->store, set);
}

/* The sinks have yet to hear of the set that `cause` has brought to this chart, so they need no
 * correction of it. */
static void sets_rescore(struct station *station, const struct patient *patient, struct ids sets,
                         int64_t cause)
{
    struct observation_set set;
    /* A shadow holds too little of the chart to do better than what is stored. */
    for (size_t i = 0; i < sets.count && !station->is_shadow &&
                       store_observations_load(station->store, sets.at[i], &set);
         i++) {
        int before = complete_total(&set);
        set_score(station, patient, &set);
        if (complete_total(&set) != before && set.id != cause && !set.imported)
            store_reading_rescored(station->store, set.id, station->now.wall);
    }
    ids_free(&sets);
}

void station_observations_complete(struct station *station, const struct patient *patient,
                                   const struct reading *reading)
{
    int64_t window = station->settings->monitoring.news2_window;
    int parts[NEWS2_PART_COUNT];
    unsigned offered = 0;
    news2_parts_from(reading->values, (int[OBSERVATION_COUNT]){0}, parts);
    for (int part = 0; part < NEWS2_PART_COUNT; part++)
        offered |= parts[part] ? 1u << part : 0;
    if (offered && reading->source != SOURCE_NURSE)
        sets_rescore(station, patient,
                     store_observations_between(station->store, patient->id, reading->time - window,
                                                reading->time + window, offered),
                     0);
}

void station_observations_rescore(struct station *station, const struct patient *patient,
                                  const struct reading *reading)
{
    int64_t window = station->settings->monitoring.news2_window;
    int64_t from = reading->time - window, to = reading->time + window;
    struct observation_set own;
    if (store_observations_load(station->store, reading->id, &own))
        from = reading->time;
    /* A scale holds until another is chosen. */
    if (own.observed[OBSERVED_SPO2_SCALE] && !own.imported)
        to = reading->time < patient->stay_start ? patient->stay_start : INT64_MAX;
    if (own.patient == patient->id && !own.voided) {
        own.scored = news2_suits(patient, own.time);
        store_observations_save(station->store, &own);
    }
    sets_rescore(station, patient,
                 store_observations_between(station->store, patient->id, from, to, 0), own.id);
}

void station_observations_add(struct station *station, const struct patient *patient,
                              const struct reading *reading, const char *by,
                              const int observed[OBSERVATION_COUNT])
{
    struct observation_set set = {.id = reading->id,
                                  .patient = patient->id,
                                  .time = reading->time,
                                  .imported = reading->source == SOURCE_IMPORT};
    TEXT_COPY(set.by, by);
    memcpy(set.observed, observed, sizeof set.observed);
    set.scored = news2_suits(patient, set.time);
    set_score(station, patient, &set);
    /* A file is taken oldest first, so no later set has to learn of this one. */
    if (!set.imported)
        station_observations_rescore(station, patient, reading);
}

bool station_observations_tell(struct station *station, const struct actor *actor,
                               struct observation_set *set, const char *whom,
                               struct problem *problem)
{
    if (!*whom)
        return problem_set(problem, PROBLEM_INVALID, "whom is required");
    set->told = signature_make(actor, station->now.wall, whom);
    store_observations_save(station->store, set);
    station_audit(station, actor, "observations.told", set->patient, "set %ld: %s", set->id, whom);
    ids_add(&station->events.patients, set->patient);
    return true;
}
