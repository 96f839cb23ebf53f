#include "daemon/store/quiet.h"

#include "daemon/base/text.h"
#include "daemon/store/query.h"

struct quiet store_quiet_load(struct store *store, const char *ward)
{
    struct quiet quiet = {0};
    struct query query =
        query_start(store,
                    "SELECT confirm, rest_min, suggest, close_watch FROM quiet_choices"
                    " CROSS JOIN wards ON wards.id = ward WHERE name = ? COLLATE ward",
                    ARGS(TEXT(ward)));
    while (query_next(&query)) {
        quiet.confirm = query_int(&query);
        quiet.rest_min = (int)query_int(&query);
        quiet.suggest = query_int(&query);
        quiet.close_watch = query_int(&query);
    }
    return quiet;
}

void store_quiet_save(struct store *store, int64_t ward, const struct quiet *quiet)
{
    query_run(store, "REPLACE INTO quiet_choices VALUES (?, ?, ?, ?, ?)",
              ARGS(INT(ward), INT(quiet->confirm), INT(quiet->rest_min), INT(quiet->suggest),
                   INT(quiet->close_watch)));
}

struct close_watch store_close_watch_load(struct store *store, int64_t patient)
{
    struct close_watch watch = {0};
    struct query query =
        query_start(store, "SELECT stage, until_steady FROM close_watches WHERE patient = ?",
                    ARGS(INT(patient)));
    while (query_next(&query)) {
        watch.stage = query_int(&query);
        watch.until = query_int(&query);
    }
    return watch;
}

void store_close_watch_save(struct store *store, int64_t patient, const struct close_watch *watch)
{
    if (watch->stage == CLOSE_WATCH_NONE)
        query_run(store, "DELETE FROM close_watches WHERE patient = ?", ARGS(INT(patient)));
    else
        query_run(store, "REPLACE INTO close_watches VALUES (?, ?, ?)",
                  ARGS(INT(patient), INT(watch->stage), INT(watch->until)));
}

struct ids store_alarms_unconfirmed(struct store *store, int64_t since)
{
    return query_ids(
        store,
        "SELECT id FROM alarms WHERE closed IS NULL AND confirming = 1 AND timer_steady <= ?",
        ARGS(INT(since)));
}

/* An event's body has the ward, bed and priority as they then were. */
void store_report_timelines(struct store *store, const char *ward, struct alarm_report *report)
{
    struct query query =
        query_start(store,
                    "SELECT a.id, e.time, e.type, e.reading NOT NULL, a.condition, e.body ->> "
                    "'$.data.priority',"
                    " e.body ->> '$.data.ward', e.body ->> '$.data.bed'"
                    " FROM alarms a CROSS JOIN alarm_events e ON e.alarm = a.id"
                    " WHERE a.raised < ?2 AND ifnull(a.closed >= ?1, true) AND e.time >= ?1"
                    " AND iif(json_valid(e.body), ?3 IS NULL OR (e.body ->> '$.data.ward') = ?3 "
                    "COLLATE ward, false)"
                    " ORDER BY a.id, e.id",
                    ARGS(INT(report->period.start), INT(report->period.end), TEXT(ward)));
    while (query_next(&query)) {
        struct alarm_moment moment = {.alarm = query_int(&query)};
        moment.time = query_int(&query);
        moment.event = query_int(&query);
        moment.by_reading = query_int(&query);
        int condition = condition_find(query_text(&query));
        int priority = text_find(query_text(&query), priority_names, PRIORITY_COUNT);
        moment.condition = condition;
        moment.priority = priority;
        moment.ward = query_text(&query);
        moment.bed = query_text(&query);
        if (condition >= 0 && priority >= 0)
            alarm_report_add(report, &moment);
    }
}

struct ids store_patients_during(struct store *store, const char *ward, struct period period)
{
    return query_ids(store,
                     "SELECT id FROM patients WHERE admitted < ?2 AND ifnull(discharged > ?1, true)"
                     " AND (?3 IS NULL OR ward = ?3 COLLATE ward) ORDER BY id",
                     ARGS(INT(period.start), INT(period.end), TEXT(ward)));
}
