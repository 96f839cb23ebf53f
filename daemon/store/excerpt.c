#include "daemon/store/excerpt.h"

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/store/connection.h"
#include "daemon/store/query.h"
#include "daemon/store/readings.h"

#define ADMITTED "(SELECT id FROM patients WHERE discharged IS NULL)"
#define OPEN "(SELECT id FROM alarms WHERE closed IS NULL)"
#define PART(table, condition) \
    { \
        table, "SELECT * FROM " table " WHERE " condition \
    }

/* Enough for a tile's recent pressures, each vital's newest value, and each cause of alarm. */
#define NEEDED_READINGS \
    "id IN (SELECT r.id FROM patients p JOIN readings r ON r.id IN (" \
    "   SELECT id FROM readings WHERE patient = p.id ORDER BY time DESC LIMIT 24)" \
    "  WHERE p.discharged IS NULL" \
    " UNION SELECT reading FROM newest WHERE patient IN " ADMITTED \
    " UNION SELECT id FROM readings WHERE review = 1 AND critical" \
    " UNION SELECT r.id FROM alarms a CROSS JOIN alarm_causes c ON c.alarm = a.id" \
    "  CROSS JOIN readings r ON r.patient = a.patient AND r.time = c.time WHERE a.closed IS NULL)"

static const struct part {
    const char *table, *select;
} parts[] = {
    PART("patients", "discharged IS NULL"),
    PART("limits", "patient IN " ADMITTED),
    PART("pauses", "true"),
    PART("monitoring", "true"),
    PART("looks", "patient IN " ADMITTED),
    PART("observations", "patient IN " ADMITTED " AND NOT EXISTS (SELECT 1 FROM readings r"
                         " WHERE r.id = reading AND voided)"),
    PART("cuffs", "true"),
    /* A cuff's earlier wearers count too, in deciding whose a late reading is. */
    PART("assignments", "ifnull(until >= (SELECT max(since) FROM assignments) - 86400000, true)"),
    PART("readings", NEEDED_READINGS),
    PART("newest", "patient IN " ADMITTED),
    PART("alarms", "closed IS NULL"),
    PART("alarm_causes", "alarm IN " OPEN),
    PART("deliveries", "alarm IN " OPEN),
    PART("destinations", "true"),
};

/* The table's name is ours, so the statement may be put together. */
static sqlite3_stmt *insert_prepare(struct store *store, const char *table, int columns)
{
    struct buffer sql = {0};
    buffer_printf(&sql, "INSERT INTO %s VALUES (?", table);
    for (int column = 1; column < columns; column++)
        buffer_add_text(&sql, ", ?");
    buffer_add_text(&sql, ")");
    sqlite3_stmt *insert = NULL;
    if (sqlite3_prepare_v2(store->db, sql.data, -1, &insert, NULL) != SQLITE_OK)
        store_fail(store);
    buffer_free(&sql);
    return insert;
}

static void part_copy(struct store *from, struct store *to, const struct part *part)
{
    sqlite3_stmt *insert = NULL;
    struct query query = query_start(from, part->select, NO_ARGS);
    while (!store_error(to) && query_next(&query)) {
        int columns = sqlite3_column_count(query.statement);
        if (!insert)
            insert = insert_prepare(to, part->table, columns);
        for (int column = 0; insert && column < columns; column++)
            sqlite3_bind_value(insert, column + 1, sqlite3_column_value(query.statement, column));
        if (sqlite3_step(insert) != SQLITE_DONE)
            store_fail(to);
        sqlite3_reset(insert);
    }
    query_end(&query);
    sqlite3_finalize(insert);
}

static void numbering_continue(struct store *from, struct store *to, int64_t first_alarm)
{
    store_fact_set(to, "readings.highest_deleted", store_reading_last_id(from));
    query_run(to, "DELETE FROM sqlite_sequence WHERE name = 'alarms'", NO_ARGS);
    query_run(to, "INSERT INTO sqlite_sequence VALUES ('alarms', ?)", ARGS(INT(first_alarm - 1)));
}

struct store *store_open_excerpt(struct store *from, int64_t first_alarm, struct problem *problem)
{
    struct store *to = store_open(":memory:", problem);
    if (!to)
        return NULL;
    /* Rows may refer to others that were left behind. */
    store_script(to, "PRAGMA foreign_keys = OFF");
    store_begin(to);
    store_begin(from);
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        part_copy(from, to, &parts[i]);
    numbering_continue(from, to, first_alarm);
    bool read = store_commit(from);
    if (store_commit(to) && read)
        return to;
    problem_set(problem, PROBLEM_UNAVAILABLE, "%s", store_error(read ? to : from));
    store_close(to);
    return NULL;
}

void store_excerpt_trim(struct store *store)
{
    query_run(store,
              "DELETE FROM waveform_runs WHERE (SELECT settled FROM waveforms WHERE id = waveform)",
              NO_ARGS);
}
