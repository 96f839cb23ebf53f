#include "daemon/store/monitoring.h"

#include "daemon/base/text.h"
#include "daemon/store/cache.h"
#include "daemon/store/query.h"
#include "daemon/ward/readings.h"

void store_monitoring_load(struct store *store, int64_t patient, struct monitoring *monitoring)
{
    if (cache_recall(store, CACHE_MONITORING, patient, monitoring, sizeof *monitoring))
        return;
    *monitoring = (struct monitoring){.repeat = true};
    struct query query = query_start(store,
                                     "SELECT news2_alarm, repeat, away_until, away_steady, away_by,"
                                     " away_reason, observed FROM monitoring WHERE patient = ?",
                                     ARGS(INT(patient)));
    while (query_next(&query)) {
        monitoring->news2_when = query_int(&query);
        monitoring->repeat = query_int(&query);
        monitoring->away_until.wall = query_int(&query);
        monitoring->away_until.steady = query_int(&query);
        TEXT_COPY(monitoring->away_by, query_text(&query));
        TEXT_COPY(monitoring->away_reason, query_text(&query));
        monitoring->observed = query_int(&query);
    }
    cache_keep(store, CACHE_MONITORING, patient, monitoring, sizeof *monitoring);
}

void store_monitoring_save(struct store *store, int64_t patient,
                           const struct monitoring *monitoring)
{
    query_run(store, "REPLACE INTO monitoring VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
              ARGS(INT(patient), INT(monitoring->news2_when), INT(monitoring->repeat),
                   INT(monitoring->away_until.wall), INT(monitoring->away_until.steady),
                   TEXT(monitoring->away_by), TEXT(monitoring->away_reason),
                   INT(monitoring->observed)));
}

void store_monitoring_forget(struct store *store, int64_t patient)
{
    query_run(store, "DELETE FROM monitoring WHERE patient = ?", ARGS(INT(patient)));
    query_run(store, "DELETE FROM close_watches WHERE patient = ?", ARGS(INT(patient)));
    query_run(store, "DELETE FROM looks WHERE patient = ?", ARGS(INT(patient)));
    query_run(store, "DELETE FROM repeats WHERE patient = ?", ARGS(INT(patient)));
}

void store_look_set(struct store *store, int64_t patient, int64_t time)
{
    query_run(store,
              "INSERT INTO looks VALUES (?1, ?2) ON CONFLICT DO UPDATE SET steady = ?2"
              " WHERE steady != ?2",
              ARGS(INT(patient), INT(time)));
}

struct ids store_looks_due(struct store *store, int64_t now, int most)
{
    return query_ids(store, "SELECT patient FROM looks WHERE steady <= ? ORDER BY steady LIMIT ?",
                     ARGS(INT(now), INT(most)));
}

int64_t store_pressure_stored_after(struct store *store, int64_t patient, int64_t after,
                                    int64_t from, int64_t to)
{
    return query_value(store,
                       "SELECT time FROM readings INDEXED BY readings_by_patient"
                       " WHERE patient = ? AND id > ? AND time BETWEEN ? AND ? AND NOT voided"
                       " AND source != ? AND coalesce(sys, dia, map) ORDER BY time DESC LIMIT 1",
                       ARGS(INT(patient), INT(after), INT(from), INT(to), INT(SOURCE_IMPORT)));
}

void store_repeat_add(struct store *store, const struct repeat *repeat, int64_t due)
{
    query_run(store, "DELETE FROM repeats WHERE patient = ? AND steady < ?",
              ARGS(INT(repeat->patient), INT(due - HOUR_MS)));
    query_run(store, "INSERT INTO repeats VALUES (NULL, ?, ?, ?, true)",
              ARGS(INT(repeat->patient), TEXT(repeat->device), INT(due)));
}

void store_repeats_cancel(struct store *store, const char *device)
{
    query_run(store, "DELETE FROM repeats WHERE waiting AND device = ?", ARGS(TEXT(device)));
}

int64_t store_repeats_since(struct store *store, int64_t patient, int64_t since)
{
    return query_value(store, "SELECT count(*) FROM repeats WHERE patient = ? AND steady > ?",
                       ARGS(INT(patient), INT(since)));
}

bool store_repeat_take(struct store *store, int64_t now, struct repeat *repeat)
{
    struct query query = query_start(
        store, "SELECT id, patient, device FROM repeats WHERE waiting AND steady <= ? LIMIT 1",
        ARGS(INT(now)));
    if (!query_next(&query))
        return false;
    int64_t id = query_int(&query);
    repeat->patient = query_int(&query);
    TEXT_COPY(repeat->device, query_text(&query));
    query_end(&query);
    return query_run(store, "UPDATE repeats SET waiting = false, steady = ? WHERE id = ?",
                     ARGS(INT(now), INT(id)));
}

void store_display_note(struct store *store, const char *ward, int64_t now, int64_t stale)
{
    query_run(store, "DELETE FROM displays WHERE steady < ?", ARGS(INT(stale)));
    query_run(store, "REPLACE INTO displays VALUES (?, ?)", ARGS(TEXT(ward), INT(now)));
}

/* Steps through the index from ward to ward, not from patient to patient. Grouping reads every row
 * before the first is visited, so the visitor may change alarms. */
void store_wards_watched(struct store *store, bool occupied_too,
                         void (*visit)(void *context, const struct watched_ward *ward),
                         void *context)
{
    struct query query = query_start(
        store,
        "WITH RECURSIVE wards (name) AS ("
        "  SELECT min(ward) FROM patients WHERE discharged IS NULL AND ? UNION ALL"
        "  SELECT (SELECT min(ward) FROM patients WHERE discharged IS NULL AND ward > name)"
        "  FROM wards WHERE name NOT NULL)"
        " SELECT name, max(occupied),"
        "  (SELECT max(steady) FROM displays "
        "   WHERE ward COLLATE ward IN (name, '') OR name = '')"
        " FROM (SELECT name, true AS occupied FROM wards WHERE name NOT NULL UNION ALL"
        "  SELECT subject, false FROM alarms INDEXED BY alarms_open"
        "  WHERE patient = 0 AND condition = 'no_display' AND closed IS NULL)"
        " GROUP BY name",
        ARGS(INT(occupied_too)));
    while (query_next(&query)) {
        struct watched_ward ward;
        TEXT_COPY(ward.name, query_text(&query));
        ward.occupied = query_int(&query);
        ward.seen = query_int(&query);
        visit(context, &ward);
    }
}
