#include "daemon/http/board.h"

#include <sys/param.h>

#include "daemon/formats/records.h"
#include "daemon/formats/wards.h"
#include "daemon/http/routes/observations.h"
#include "daemon/http/routes/quiet.h"
#include "daemon/http/server.h"
#include "daemon/store/alarms.h"
#include "daemon/store/chart.h"
#include "daemon/store/cuffs.h"
#include "daemon/store/monitoring.h"
#include "daemon/store/news2.h"
#include "daemon/store/patients.h"
#include "daemon/store/quiet.h"
#include "daemon/store/readings.h"
#include "daemon/store/wards.h"

/* The second bounds the search where a cuff sends other vitals all the time. */
enum { RECENT_PRESSURES = 24, RECENT_ENTRIES_MOST = 300 };

static void cuff_write(void *json, const struct cuff *cuff)
{
    json_object(json, NULL);
    cuff_members(json, cuff);
    json_object_end(json);
}

static void alarm_write(void *json, const struct alarm *alarm)
{
    json_object(json, NULL);
    alarm_members(json, alarm, false);
    json_object_end(json);
}

/* Under "pressure" or the vital's name: the values, and which reading they are from. */
static void latest_write(struct json *json, const struct reading *reading, enum vital group)
{
    json_object(json, group == VITAL_SYS ? "pressure" : vital_name(group));
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        if (reading->values[vital] && vital_group(vital) == group)
            json_vital(json, vital_name(vital), vital, reading->values[vital]);
    json_integer(json, "reading", reading->id);
    json_time(json, "time", reading->time);
    json_text(json, "verdict", verdict_name(reading->verdict));
    json_text(json, "source", source_name(reading->source));
    if (reading->flags & FLAG_IRREGULAR)
        json_bool(json, "irregular", true);
    json_object_end(json);
}

static void latest_json(struct json *json, struct store *store, int64_t patient)
{
    struct reading reading = {0};
    json_object(json, "latest");
    for (enum vital vital = 0; (int)vital < VITAL_COUNT; vital++) {
        struct newest newest;
        if (vital_group(vital) == vital && store_newest_load(store, patient, vital, &newest) &&
            (newest.reading == reading.id || store_reading_load(store, newest.reading, &reading)))
            latest_write(json, &reading, vital);
    }
    json_object_end(json);
}

struct recent {
    struct chart_entry entries[RECENT_PRESSURES];
    int count, seen;
};

static bool recent_take(void *context, const struct chart_entry *entry)
{
    struct recent *recent = context;
    if (entry->values[VITAL_SYS] && entry->values[VITAL_DIA])
        recent->entries[recent->count++] = *entry;
    return recent->count < RECENT_PRESSURES && ++recent->seen < RECENT_ENTRIES_MOST;
}

/* [[time, sys, dia], …], oldest first. */
static void recent_json(struct json *json, struct store *store, const struct patient *patient)
{
    struct recent recent = {0};
    struct newest newest;
    if (store_newest_load(store, patient->id, VITAL_SYS, &newest))
        store_chart_walk(store, patient, newest.measured.wall, recent_take, &recent);
    json_array(json, "recent");
    while (recent.count) {
        const struct chart_entry *entry = &recent.entries[--recent.count];
        json_array(json, NULL);
        json_time(json, NULL, entry->time);
        json_integer(json, NULL, entry->values[VITAL_SYS]);
        json_integer(json, NULL, entry->values[VITAL_DIA]);
        json_array_end(json);
    }
    json_array_end(json);
}

/* "due" and "away". */
static void schedule_json(struct json *json, struct store *store, const struct patient *patient,
                          bool wears_cuff)
{
    struct monitoring monitoring;
    store_monitoring_load(store, patient->id, &monitoring);
    away_json(json, &monitoring);
    struct newest newest = {0};
    store_newest_load(store, patient->id, VITAL_SYS, &newest);
    int interval = patient_interval(patient, wears_cuff);
    struct close_watch watch = store_close_watch_load(store, patient->id);
    if (wears_cuff)
        interval = close_watch_interval(&watch, interval);
    bool expected =
        interval != INTERVAL_NEVER && !monitoring.away_until.wall && !patient->discharged;
    int64_t last = MAX(newest.measured.wall, patient->admitted.wall);
    json_time_or_null(json, "due", expected ? last + interval * MINUTE_MS : 0);
}

/* The profile's limit. A profile that leaves the systolic unwatched on one side excuses nothing, so
 * there it is the built-in one. */
static int limit_usual(const struct station *station, const struct patient *patient,
                       enum vital vital, enum limit limit)
{
    const int *usual = station->settings->profiles[patient->profile].of[vital];
    bool watched = limit <= LIMIT_LOW ? usual[LIMIT_LOW] || usual[LIMIT_CRITICAL_LOW]
                                      : usual[LIMIT_HIGH] || usual[LIMIT_CRITICAL_HIGH];
    if (vital == VITAL_SYS && !watched)
        return profile_limits(patient->profile).of[vital][limit];
    return usual[limit];
}

/* {"sys":{"low":90}}: the usual value of each limit that is off for this patient, or wider. */
static void loosened_json(struct json *json, const struct station *station,
                          const struct patient *patient)
{
    json_object(json, "loosened");
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        int written = 0;
        for (int limit = 0; limit < LIMIT_COUNT; limit++) {
            int own = patient->limits.of[vital][limit];
            int usual = limit_usual(station, patient, vital, limit);
            if (!usual || (own && (limit <= LIMIT_LOW ? own >= usual : own <= usual)))
                continue;
            if (!written++)
                json_object(json, vital_name(vital));
            json_vital(json, limit_names[limit], vital, usual);
        }
        if (written)
            json_object_end(json);
    }
    json_object_end(json);
}

void board_tile(struct json *json, struct store *store, const struct station *station,
                const struct patient *patient)
{
    json_object(json, NULL);
    json_array(json, "cuffs");
    int cuffs = store_cuffs_worn(store, patient->id, cuff_write, json);
    json_array_end(json);
    patient_members(json, patient, cuffs);
    limits_json(json, "limits", &patient->limits);
    loosened_json(json, station, patient);
    struct pause pause;
    pause_json(json, "paused", store_pause_load(store, patient->id, &pause) ? &pause : NULL);
    latest_json(json, store, patient->id);
    recent_json(json, store, patient);
    schedule_json(json, store, patient, cuffs);
    int64_t now = clock_now(station->clock).wall;
    struct news2_inputs inputs = store_news2_inputs(store, patient, now);
    struct news2 score = news2_score(&inputs, station->settings->monitoring.news2_window);
    news2_json(json, &score);
    observations_members(json, store, station->settings, patient, now);
    quiet_members(json, store, patient, now);
    json_object_end(json);
}

void board_wards(struct json *json, struct store *store)
{
    json_array(json, "wards");
    store_wards_list(store, ward_json, json);
    json_array_end(json);
}

bool board_answer(struct request *request)
{
    struct json *json = &request->answer;
    const char *ward = request_argument(request, "ward");
    json_object(json, NULL);
    json_time(json, "now", request->now.wall);
    json_text(json, "timezone", request->http->settings->timezone);
    board_wards(json, request->store);

    json_array(json, "patients");
    struct ids admitted = store_patients_admitted(request->store, ward);
    struct patient patient;
    for (size_t i = 0; i < admitted.count; i++)
        if (store_patient_load(request->store, admitted.at[i], &patient))
            board_tile(json, request->store, request->http->station, &patient);
    ids_free(&admitted);
    json_array_end(json);

    json_array(json, "alarms");
    struct page all = page_between(INT64_MIN, INT64_MAX, INT32_MAX);
    store_alarms_list(request->store, &(struct alarm_filter){.which = ALARMS_OPEN, .ward = ward},
                      &all, alarm_write, json);
    json_array_end(json);
    json_object_end(json);
    return true;
}
