#include "daemon/station/early_warning.h"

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

void station_news2_judge(struct station *station, const struct patient *patient, int64_t reading)
{
    struct monitoring monitoring;
    store_monitoring_load(station->store, patient->id, &monitoring);
    if (!monitoring.news2_alarm)
        return;
    int64_t window = station->settings->monitoring.news2_window;
    struct news2_inputs inputs = store_news2_inputs(station->store, patient);
    struct news2 score = news2_score(&inputs, window);
    struct alarm alarm;
    alarm_find(station, patient->id, &alarm);

    enum priority held = priority_held(&alarm, &inputs, score.time - window);
    struct breach breach = {.priority = news2_priority(&score), .time = score.time};
    char message[sizeof alarm.message];
    news2_describe(&score, message, sizeof message);
    bool keeps_words = !breach.priority || breach.priority < held;
    breach.priority = priority_higher(breach.priority, held);
    unsigned events =
        alarm_follow_score(&alarm, &breach, keeps_words ? NULL : message, station->now);
    station_alarm_record(station, &alarm, events, reading);
}

void station_news2_end(struct station *station, int64_t patient)
{
    struct alarm alarm;
    alarm_find(station, patient, &alarm);
    station_alarm_record(station, &alarm, alarm_close(&alarm, station->now), 0);
}
