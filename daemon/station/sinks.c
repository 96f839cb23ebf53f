#include "daemon/station/sinks.h"

#include <stdio.h>

#include "daemon/base/text.h"
#include "daemon/station/alarms.h"
#include "daemon/store/alarms.h"

static struct alarm_key key_of(const struct sink_state *sink)
{
    struct alarm_key key = {.condition = CONDITION_SINK_FAILING};
    TEXT_COPY(key.subject, sink->name);
    return key;
}

/* The receiver's words may name a patient, so they stay out of an alarm, which is paged. */
void station_sink_follow(struct station *station, const struct sink_state *sink,
                         enum sink_pace pace)
{
    static const char *const troubles[] = {[SINK_KEEPS_UP] = "Some readings were not taken by",
                                           [SINK_BEHIND] = "Readings are slow to reach",
                                           [SINK_STALLED] = "Readings are not reaching"};
    struct alarm_key key = key_of(sink);
    char message[SINK_NAME_MAX + 100];
    snprintf(message, sizeof message, "%s %s. An administrator can see why", troubles[pace],
             sink->name);
    bool failing = pace != SINK_KEEPS_UP || store_parked_any(station->store, sink);
    station_alarm_follow(station, &key, failing ? PRIORITY_MEDIUM : PRIORITY_NONE, message);
}

bool station_sink_is_alarmed(struct station *station, const struct sink_state *sink)
{
    struct alarm_key key = key_of(sink);
    struct alarm alarm;
    store_alarm_find(station->store, &key, &alarm);
    return alarm.open;
}

void station_sinks_abandon(struct station *station)
{
    struct ids open = store_alarms_open(station->store, 0);
    struct alarm alarm;
    for (size_t i = 0; i < open.count && store_alarm_load(station->store, open.at[i], &alarm); i++)
        if (alarm.key.condition == CONDITION_SINK_FAILING &&
            !store_sink_find(station->store, alarm.key.subject, &(struct sink_state){0}))
            station_alarm_follow(station, &alarm.key, PRIORITY_NONE, "");
    ids_free(&open);
}

bool station_sink_resend(struct station *station, const struct actor *actor, const char *name,
                         int64_t *count, struct problem *problem)
{
    struct sink_state sink;
    if (!store_sink_find(station->store, name, &sink))
        return problem_set(problem, PROBLEM_NOT_FOUND, "There is no sink %s", name);
    store_parked_hasten(station->store, &sink);
    *count = store_parked_count(station->store, &sink);
    station_audit(station, actor, "sink.resent", 0, "%s, %ld parked", name, *count);
    return true;
}

bool station_parked_dismiss(struct station *station, const struct actor *actor, int64_t id,
                            bool whole_patient, const char *reason, int64_t *count,
                            struct problem *problem)
{
    struct parked parked;
    struct sink_state sink;
    if (!store_parked_load(station->store, id, &parked) ||
        !store_sink_find(station->store, parked.sink, &sink))
        return problem_set(problem, PROBLEM_NOT_FOUND,
                           "Nothing is parked as %ld. It may have been delivered", id);
    if (!*reason)
        return problem_set(problem, PROBLEM_INVALID, "reason must say why it is given up");
    *count = store_parked_delete(station->store, id, whole_patient);
    sink.refused += *count;
    store_sink_save(station->store, &sink);
    station_audit(station, actor, "sink.dismissed", parked.patient,
                  "%s, reading %ld, %ld in all: %s", sink.name, parked.reading, *count, reason);
    return true;
}
