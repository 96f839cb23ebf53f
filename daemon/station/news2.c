#include "daemon/station/news2.h"

#include <stdio.h>
#include <sys/param.h>

#include "daemon/station/alarms.h"
#include "daemon/store/alarms.h"
#include "daemon/store/monitoring.h"
#include "daemon/store/news2.h"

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
    if (!score_may_alarm(station, patient, &monitoring, reading))
        return;
    int64_t window = station->settings->monitoring.news2_window;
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
