#include "daemon/store/chart.h"

#include <assert.h>

#include "daemon/base/text.h"
#include "daemon/store/connection.h"
#include "daemon/store/query.h"

#define SELECT_ENTRIES \
    "SELECT id, time, received" VITAL_COLUMNS ", verdict, source, device," \
    " dropped, failed, unreadable FROM readings"

static void entries_visit(struct query query, chart_visitor *visit, void *context)
{
    while (query_next(&query)) {
        struct chart_entry entry = {.id = query_int(&query)};
        entry.time = query_int(&query);
        entry.received = query_int(&query);
        query_values(&query, entry.values);
        entry.verdict = query_int(&query);
        entry.source = query_int(&query);
        TEXT_COPY(entry.device, query_text(&query));
        entry.dropped = query_int(&query);
        entry.failed = query_int(&query);
        entry.unreadable = query_int(&query);
        if (!visit(context, &entry))
            query_end(&query);
    }
}

void store_chart_walk(struct store *store, const struct patient *patient, int64_t time,
                      chart_visitor *visit, void *context)
{
    entries_visit(query_start(store,
                              SELECT_ENTRIES
                              " WHERE patient = ? AND time BETWEEN ? AND ?"
                              " AND NOT voided AND source != ? ORDER BY time DESC, id DESC",
                              ARGS(INT(patient->id), INT(patient->stay_start), INT(time),
                                   INT(SOURCE_IMPORT))),
                  visit, context);
}

void store_chart_replay(struct store *store, const struct patient *patient, int64_t from,
                        int64_t to, chart_visitor *visit, void *context)
{
    entries_visit(query_start(store,
                              SELECT_ENTRIES " WHERE patient = ? AND time >= max(?, ?) AND time < ?"
                                             " AND NOT voided AND source != ? ORDER BY time, id",
                              ARGS(INT(patient->id), INT(patient->stay_start), INT(from), INT(to),
                                   INT(SOURCE_IMPORT))),
                  visit, context);
}

void store_chart_walk_unproved(struct store *store, const struct patient *patient,
                               chart_visitor *visit, void *context)
{
    entries_visit(query_start(store,
                              SELECT_ENTRIES
                              " INDEXED BY readings_unproved"
                              " WHERE patient = ? AND unproved AND time >= ? AND NOT voided"
                              " ORDER BY id DESC LIMIT 64",
                              ARGS(INT(patient->id), INT(patient->stay_start))),
                  visit, context);
}

static unsigned groups_of(const int values[VITAL_COUNT])
{
    unsigned groups = 0;
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        groups |= values[vital] ? VITAL_BIT(vital_group(vital)) : 0;
    return groups;
}

bool store_newest_load(struct store *store, int64_t patient, enum vital vital,
                       struct newest *newest)
{
    newest_settle(store);
    struct query query = query_start(
        store, "SELECT reading, time, steady FROM newest WHERE patient = ? AND vital = ?",
        ARGS(INT(patient), INT(vital_group(vital))));
    if (!query_next(&query))
        return false;
    newest->reading = query_int(&query);
    newest->measured.wall = query_int(&query);
    newest->measured.steady = query_int(&query);
    query_end(&query);
    return true;
}

/* One that is dated after now was stored before the clock was set back. */
static bool newest_gives_way(const struct newest *held, const struct newest *offer, int64_t now)
{
    if (!held->reading || held->measured.wall > now)
        return true;
    if (offer->measured.wall != held->measured.wall)
        return offer->measured.wall > held->measured.wall;
    return offer->reading > held->reading;
}

/* In SQL: newest_gives_way(held reading, its time, offered reading, its time, now). */
static void newest_gives_way_call(sqlite3_context *call, int count, sqlite3_value **values)
{
    (void)count;
    struct newest held = {sqlite3_value_int64(values[0]), {.wall = sqlite3_value_int64(values[1])}};
    struct newest offer = {sqlite3_value_int64(values[2]),
                           {.wall = sqlite3_value_int64(values[3])}};
    sqlite3_result_int(call, newest_gives_way(&held, &offer, sqlite3_value_int64(values[4])));
}

int newest_rule_register(sqlite3 *db)
{
    return sqlite3_create_function(db, "newest_gives_way", 5, SQLITE_UTF8, NULL,
                                   newest_gives_way_call, NULL, NULL);
}

/* Offers one reading for all of `groups` at once. */
static void newest_write(struct store *store, unsigned groups, const struct newest *newest)
{
    assert(store->writer && newest->reading);
    assert(!(groups & VITALS_PRESSURE & ~VITAL_BIT(VITAL_SYS))); /* the pressures share a row */
    const struct argument *row = ARGS(
        INT(store->unwritten.patient), INT(groups), INT(newest->reading),
        INT(newest->measured.wall), INT(newest->measured.steady), INT(store->unwritten.offered_at));
    int64_t changed = query_run(store,
                                "UPDATE newest SET reading = ?3, time = ?4, steady = ?5"
                                " WHERE patient = ?1 AND ?2 >> vital & 1"
                                " AND newest_gives_way(reading, time, ?3, ?4, ?6)",
                                row);
    for (int vital = 0; changed < __builtin_popcount(groups) && vital < VITAL_COUNT; vital++)
        if (groups & VITAL_BIT(vital))
            query_run(store, "INSERT INTO newest VALUES (?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
                      ARGS(row[0], INT(vital), row[2], row[3], row[4]));
}

void newest_settle(struct store *store)
{
    struct newest *offered = store->unwritten.newest;
    for (int first = 0; first < VITAL_COUNT; first++) {
        struct newest newest = offered[first];
        unsigned groups = 0;
        for (int vital = first; newest.reading && vital < VITAL_COUNT; vital++)
            if (offered[vital].reading == newest.reading) {
                groups |= VITAL_BIT(vital);
                offered[vital].reading = 0;
            }
        if (groups)
            newest_write(store, groups, &newest);
    }
}

/* One patient's offers are weighed in memory first, so that a backlog costs one write. */
static void groups_offer(struct store *store, int64_t patient, unsigned groups, int64_t reading,
                         int64_t time, struct moment now)
{
    struct unwritten *unwritten = &store->unwritten;
    if (unwritten->patient != patient)
        newest_settle(store);
    /* No offer is left to be written for another patient. */
    for (int vital = 0; unwritten->patient != patient && vital < VITAL_COUNT; vital++)
        assert(!unwritten->newest[vital].reading);
    unwritten->patient = patient;
    unwritten->offered_at = now.wall;
    struct newest offer = {reading, {.wall = time, .steady = now.steady - (now.wall - time)}};
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        if (groups & VITAL_BIT(vital) &&
            newest_gives_way(&unwritten->newest[vital], &offer, now.wall))
            unwritten->newest[vital] = offer;
}

void store_newest_offer(struct store *store, const struct reading *reading, struct moment now)
{
    groups_offer(store, reading->patient, groups_of(reading->values), reading->id, reading->time,
                 now);
}

struct refill {
    struct store *store;
    int64_t patient;
    unsigned groups; /* those still without a newest reading */
    struct moment now;
};

static bool refill_from(void *context, const struct chart_entry *entry)
{
    struct refill *refill = context;
    unsigned found = refill->groups & groups_of(entry->values);
    groups_offer(refill->store, refill->patient, found, entry->id, entry->time, refill->now);
    refill->groups &= ~found;
    return refill->groups;
}

void store_newest_withdraw(struct store *store, const struct patient *patient, int64_t reading,
                           struct moment now)
{
    struct refill refill = {.store = store, .patient = patient->id, .now = now};
    newest_settle(store);
    struct query query =
        query_start(store, "DELETE FROM newest WHERE patient = ? AND reading = ? RETURNING vital",
                    ARGS(INT(patient->id), INT(reading)));
    while (query_next(&query))
        refill.groups |= VITAL_BIT(query_int(&query));
    if (refill.groups)
        store_chart_walk(store, patient, INT64_MAX, refill_from, &refill);
}

void store_newest_forget(struct store *store, int64_t patient)
{
    newest_settle(store);
    query_run(store, "DELETE FROM newest WHERE patient = ?", ARGS(INT(patient)));
}
