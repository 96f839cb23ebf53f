#include "daemon/station/health.h"

#include <stdio.h>
#include <sys/param.h>
#include <time.h>

#include "daemon/base/text.h"
#include "daemon/base/zone.h"
#include "daemon/station/alarms.h"
#include "daemon/store/alarms.h"
#include "daemon/store/monitoring.h"

static const struct alarm_key space_key = {CONDITION_STORAGE, .subject = "space"};
static const struct alarm_key session_key = {.condition = CONDITION_SESSION_LOST};

void station_heartbeat(struct station *station)
{
    station->hearing.heartbeat = clock_now(station->clock).steady;
}

void station_session_tick(struct station *station)
{
    struct alarm alarm;
    store_alarm_find(station->store, &session_key, &alarm);
    if (alarm.acknowledged.time)
        station_alarm_follow(station, &session_key, PRIORITY_NONE, "");
}

void station_session_lost(struct station *station, int64_t since)
{
    struct alarm alarm;
    station_session_tick(station);
    store_alarm_find(station->store, &session_key, &alarm);
    /* One that still sounds names an earlier time. */
    if (!since || alarm.open)
        return;
    char when[sizeof "2026-03-01 08:15"], message[sizeof alarm.message];
    time_t local = zone_to_local(station->now.wall - (station->now.steady - since)) / SECOND_MS;
    if (!strftime(when, sizeof when, "%F %R", gmtime_r(&local, &(struct tm){0})))
        *when = '\0';
    snprintf(message, sizeof message,
             "The broker has forgotten what it kept for the station. Readings sent since %s may be "
             "missing",
             when);
    station_alarm_follow(station, &session_key, PRIORITY_MEDIUM, message);
}

void station_display_seen(struct station *station, const char *ward)
{
    int64_t now = station->now.steady;
    store_display_note(station->store, ward, now, now - station->settings->monitoring.no_display);
}

/* While a first heartbeat is awaited, the alarm stays as it was. */
static void broker_follow(struct station *station)
{
    struct hearing *hearing = &station->hearing;
    int64_t now = station->now.steady, patience = station->settings->monitoring.broker_down;
    struct alarm_key key = {.condition = CONDITION_BROKER_DOWN};
    if (hearing->heartbeat && now - hearing->heartbeat < patience) {
        station_alarm_follow(station, &key, PRIORITY_NONE, "");
        return;
    }
    hearing->since = now;
    /* A station that cannot store leaves the broker on purpose. */
    if (*station->storage_fault)
        hearing->awaited = now;
    if (now - hearing->awaited >= patience)
        station_alarm_follow(station, &key, PRIORITY_HIGH,
                             "Nothing comes through the broker, so no cuff can be heard");
}

static void ward_follow(void *context, const struct watched_ward *ward)
{
    struct station *station = context;
    struct alarm_key key = {.condition = CONDITION_NO_DISPLAY};
    TEXT_COPY(key.subject, ward->name);
    struct alarm alarm;
    store_alarm_find(station->store, &key, &alarm);
    TEXT_COPY(alarm.ward, ward->name);

    int64_t since = alarm.open ? ward->seen : MAX(ward->seen, station->hearing.awaited);
    bool unwatched =
        ward->occupied && station->now.steady - since >= station->settings->monitoring.no_display;
    char message[sizeof alarm.message];
    snprintf(message, sizeof message, "No screen with sound is watching %s%s",
             *ward->name ? "ward " : "the patients who have no ward", ward->name);
    unsigned events =
        alarm_follow(&alarm, unwatched ? PRIORITY_MEDIUM : PRIORITY_NONE, message, station->now);
    station_alarm_record(station, &alarm, events, 0);
}

void station_health_tick(struct station *station)
{
    broker_follow(station);
    station_session_tick(station);
    store_wards_watched(station->store, station->settings->monitoring.displays_needed, ward_follow,
                        station);
}

void station_space_follow(struct station *station, int64_t free_bytes, int64_t least_bytes)
{
    struct alarm alarm;
    char message[sizeof alarm.message];
    snprintf(message, sizeof message, "The station's disk has less than %ld MB free",
             least_bytes / 1000000);
    station_begin(station);
    store_alarm_find(station->store, &space_key, &alarm);
    /* It ends only a tenth above where it began, so that it does not flicker. */
    bool little = free_bytes < least_bytes + (alarm.open ? least_bytes / 10 : 0);
    station_alarm_follow(station, &space_key, little ? PRIORITY_MEDIUM : PRIORITY_NONE, message);
    station_commit(station);
}
