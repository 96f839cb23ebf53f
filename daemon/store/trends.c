/* Trends, from readings and from a cache of daily tallies.
 *
 * - A row of trend_days that is not stale tallies exactly the readings of its patient and period
 *   whose ids are up to the fact "trends.through". One patient's periods never overlap.
 * - Intake does nothing for the cache. A trigger makes a day stale when one of its readings is
 *   changed or deleted.
 * - A trend uses a row only if no newer reading may fall in it and it lies within one bucket, and
 *   reads all the rest from the readings. So a cache that is behind, or was made in another zone,
 *   costs time and never truth. */
#include "daemon/store/trends.h"

#include <assert.h>
#include <string.h>

#include "daemon/base/zone.h"
#include "daemon/store/query.h"
#include "daemon/store/readings.h"
#include "proto/civil.h"

enum {
    STEP_READINGS_LEAST = 64, /* fewer are not worth a write to the disk */
    STEP_READINGS_MOST = 2000,
    STEP_DAYS = 64,
    STEP_STALE_DAYS = 8,
    BACKLOG_MOST = 100000, /* to search more would cost more than the cache saves */
};

#define THROUGH "trends.through"
#define COUNTS " AND verdict < 2 AND NOT voided AND coalesce(NULL" VITAL_COLUMNS ")"
#define IN_PERIOD " FROM readings WHERE patient = ?1 AND time >= ?2 AND time < ?3" COUNTS

/* False if it is stale. One that was stored before a vital was added ends sooner, and rightly has
 * no count for that vital. */
static bool tally_take(struct query *query, struct tally *tally)
{
    size_t size, least = offsetof(struct tally, of) + VITAL_ORIGINAL_COUNT * sizeof *tally->of;
    const void *bytes = query_blob(query, &size);
    if (size < least || size > sizeof *tally || (size - least) % sizeof *tally->of)
        return false;
    *tally = (struct tally){0};
    memcpy(tally, bytes, size);
    return true;
}

bool store_values_walk(struct store *store, int64_t patient, struct period period,
                       values_visitor *visit, void *context)
{
    if (period.start >= period.end)
        return true;
    struct query query =
        query_start(store, "SELECT time" VITAL_COLUMNS IN_PERIOD " ORDER BY time, id",
                    ARGS(INT(patient), INT(period.start), INT(period.end)));
    bool wanted = true;
    while (wanted && query_next(&query)) {
        int values[VITAL_COUNT];
        int64_t time = query_int(&query);
        query_values(&query, values);
        wanted = visit(context, time, values);
    }
    query_end(&query);
    return wanted;
}

int64_t store_values_duration(struct store *store, int64_t patient, struct period period)
{
    return query_value(store,
                       "SELECT (SELECT time" IN_PERIOD " ORDER BY time DESC)"
                       " - (SELECT time" IN_PERIOD " ORDER BY time)",
                       ARGS(INT(patient), INT(period.start), INT(period.end)));
}

struct walk {
    struct store *store;
    int64_t patient;
    struct period left; /* what has not been tallied yet */
    const struct bucket_size *size;
    bucket_visitor *visit;
    void *context;
    struct period bucket;
    struct tally tally;
};

static bool walk_flush(struct walk *walk)
{
    bool wanted =
        !walk->tally.readings || walk->visit(walk->context, walk->bucket.start, &walk->tally);
    walk->tally = (struct tally){0};
    return wanted;
}

static bool walk_move_to(struct walk *walk, int64_t time)
{
    if (time < walk->bucket.end)
        return true;
    bool wanted = walk_flush(walk);
    walk->bucket = bucket_around(walk->size, time);
    return wanted;
}

static bool walk_add_reading(void *context, int64_t time, const int values[VITAL_COUNT])
{
    struct walk *walk = context;
    bool wanted = walk_move_to(walk, time);
    tally_add(&walk->tally, values);
    return wanted;
}

static bool walk_read_until(struct walk *walk, int64_t time)
{
    struct period gap = {walk->left.start, time};
    walk->left.start = time;
    return store_values_walk(walk->store, walk->patient, gap, walk_add_reading, walk);
}

static bool walk_offer_day(struct walk *walk, struct period day, const struct tally *tally)
{
    if (!walk_read_until(walk, day.start) || !walk_move_to(walk, day.start))
        return false;
    if (day.end <= walk->bucket.end) {
        tally_merge(&walk->tally, tally);
        walk->left.start = day.end;
    }
    return true;
}

static bool walk_cached_days(struct walk *walk)
{
    int64_t through = store_fact(walk->store, THROUGH);
    if (store_reading_last_id(walk->store) - through > BACKLOG_MOST)
        return true;
    struct ids newer = query_ids(walk->store,
                                 "SELECT DISTINCT time / ?3 FROM readings NOT INDEXED"
                                 " WHERE id > ?1 AND patient = ?2",
                                 ARGS(INT(through), INT(walk->patient), INT(DAY_MS)));
    struct query query =
        query_start(walk->store,
                    "SELECT start, end, tally FROM trend_days WHERE patient = ?1 AND start >= ?2"
                    " AND start < ?3 AND end <= ?3 ORDER BY start",
                    ARGS(INT(walk->patient), INT(walk->left.start), INT(walk->left.end)));
    bool wanted = true;
    for (size_t next = 0; wanted && query_next(&query);) {
        struct period day = {.start = query_int(&query)};
        day.end = query_int(&query);
        while (next < newer.count && newer.at[next] < day.start / DAY_MS)
            next++;
        bool has_newer = next < newer.count && newer.at[next] <= (day.end - 1) / DAY_MS;
        struct tally tally;
        if (!has_newer && tally_take(&query, &tally))
            wanted = walk_offer_day(walk, day, &tally);
    }
    query_end(&query);
    ids_free(&newer);
    return wanted;
}

bool store_trend_walk(struct store *store, int64_t patient, struct period period,
                      const struct bucket_size *size, bucket_visitor *visit, void *context)
{
    assert(size->length > 0); /* not the end of bucket_sizes */
    struct walk walk = {store, patient, period, size, visit, context, .bucket.end = INT64_MIN};
    return (size->length < DAY_MS || walk_cached_days(&walk)) &&
           walk_read_until(&walk, period.end) && walk_flush(&walk);
}

struct day {
    int64_t patient;
    struct period period;
    struct tally tally;
    bool has_row;
};

static void day_recount(struct store *store, struct day *day, int64_t through)
{
    day->tally = (struct tally){0};
    struct query query = query_start(
        store, "SELECT time" VITAL_COLUMNS IN_PERIOD " AND +id <= ?4",
        ARGS(INT(day->patient), INT(day->period.start), INT(day->period.end), INT(through)));
    while (query_next(&query)) {
        int values[VITAL_COUNT];
        query_int(&query);
        query_values(&query, values);
        tally_add(&day->tally, values);
    }
}

static void day_load(struct store *store, struct day *day, int64_t through)
{
    struct query query = query_start(
        store, "SELECT tally FROM trend_days WHERE patient = ? AND start = ? AND end = ?",
        ARGS(INT(day->patient), INT(day->period.start), INT(day->period.end)));
    day->has_row = query_next(&query);
    bool cached = day->has_row && tally_take(&query, &day->tally);
    query_end(&query);
    if (!cached)
        day_recount(store, day, through);
}

/* A new row replaces all that it overlaps, which may be days of another zone. */
static void day_save(struct store *store, const struct day *day)
{
    const struct argument *arguments =
        ARGS(INT(day->patient), INT(day->period.start), INT(day->period.end),
             BLOB(&day->tally, sizeof day->tally));
    if (day->has_row && day->tally.readings) {
        query_run(store, "UPDATE trend_days SET tally = ?4 WHERE patient = ?1 AND start = ?2",
                  arguments);
        return;
    }
    query_run(store,
              "DELETE FROM trend_days WHERE patient = ?1 AND start > ?2 - 172800000"
              " AND start < ?3 AND end > ?2",
              arguments);
    if (day->tally.readings)
        query_run(store, "INSERT INTO trend_days VALUES (?, ?, ?, ?)", arguments);
}

static bool stale_day_recount(struct store *store, int64_t through)
{
    struct query query = query_start(store,
                                     "SELECT patient, start, end FROM trend_days"
                                     " INDEXED BY trend_days_stale WHERE tally IS NULL",
                                     NO_ARGS);
    if (!query_next(&query))
        return false;
    struct day day = {.patient = query_int(&query)};
    day.period.start = query_int(&query);
    day.period.end = query_int(&query);
    query_end(&query);
    day_recount(store, &day, through);
    day_save(store, &day);
    return true;
}

/* Readings that follow each other in one day cost little, so it is days that end a step early. */
static void new_readings_add(struct store *store, int64_t through, int64_t last)
{
    const struct bucket_size *size = bucket_size_named("1d");
    struct query query =
        query_start(store,
                    "SELECT id, patient, time" VITAL_COLUMNS " FROM readings NOT INDEXED"
                    " WHERE id > ? AND id <= ? AND patient" COUNTS " ORDER BY id",
                    ARGS(INT(through), INT(last)));
    struct day day = {0};
    for (int days = 0; query_next(&query);) {
        int64_t id = query_int(&query), patient = query_int(&query), time = query_int(&query);
        if (patient != day.patient || time < day.period.start || time >= day.period.end) {
            if (++days > STEP_DAYS) {
                last = id - 1;
                break;
            }
            if (day.patient)
                day_save(store, &day);
            day = (struct day){.patient = patient, .period = bucket_around(size, time)};
            day_load(store, &day, id - 1);
        }
        int values[VITAL_COUNT];
        query_values(&query, values);
        tally_add(&day.tally, values);
    }
    query_end(&query);
    if (day.patient)
        day_save(store, &day);
    store_fact_set(store, THROUGH, last);
}

/* Days of another zone would never be used again, so the cache starts afresh. A zone is known by
 * its offsets in one winter and one summer. */
static void zone_follow(struct store *store)
{
    int64_t january = civil_to_instant(&(struct civil){.year = 2026, .month = 1, .day = 15});
    int64_t july = january + 181 * DAY_MS;
    int64_t zone = (zone_to_local(january) - january) * DAY_MS + zone_to_local(july) - july;
    if (zone == store_fact(store, "trends.zone"))
        return;
    query_run(store, "DELETE FROM trend_days", NO_ARGS);
    store_fact_set(store, THROUGH, 0);
    store_fact_set(store, "trends.zone", zone);
}

bool store_trends_advance(struct store *store)
{
    zone_follow(store);
    int64_t through = store_fact(store, THROUGH);
    int recounted = 0;
    while (recounted < STEP_STALE_DAYS && stale_day_recount(store, through))
        recounted++;
    int64_t backlog = store_reading_last_id(store) - through;
    if (backlog < STEP_READINGS_LEAST)
        return recounted > 0;
    new_readings_add(store, through,
                     through + (backlog < STEP_READINGS_MOST ? backlog : STEP_READINGS_MOST));
    return true;
}
