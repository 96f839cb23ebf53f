#include "daemon/store/repair.h"

#include <unistd.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/store/query.h"
#include "daemon/store/rows.h"
#include "daemon/store/schema.h"

/* The search for a gap's end takes ever longer steps, each this fraction of the way so far. */
enum { GAP_STEP_DIVISOR = 1024 };
#define ROW_ID_MOST (INT64_MAX / 2)

static const char *const history_tables[] = {
    "alarm_events", "audit", "corrections", "payloads", "probe", "readings",
};

/* What follows from the readings must not speak of those that are gone, nor may their ids be used
 * again. None was higher than the highest deleted plus the count of those stored. */
static const char after_loss[] =
    "UPDATE facts SET value = value + (SELECT sum(value) FROM facts WHERE name LIKE 'verdict.%')"
    " WHERE name = 'readings.highest_deleted';"
    "DELETE FROM newest WHERE reading NOT IN (SELECT id FROM readings);"
    "DELETE FROM payloads WHERE reading NOT IN (SELECT id FROM readings);"
    "DELETE FROM corrections WHERE reading NOT IN (SELECT id FROM readings);"
    "UPDATE trend_days SET tally = NULL;"
    "UPDATE facts SET value = (SELECT count(*) FROM readings WHERE 'verdict.' || verdict = name)"
    " WHERE name LIKE 'verdict.%';"
    "UPDATE facts SET value = (SELECT ifnull(sum(length(bytes)), 0) FROM payloads)"
    " WHERE name = 'payload_bytes';";

struct repair {
    struct store *from, *to;
    loss_visitor *tell;
    struct problem *problem;
    bool lost;
};

static bool is_history(const char *table)
{
    for (size_t i = 0; i < COUNT_OF(history_tables); i++)
        if (text_equal(table, history_tables[i]))
            return true;
    return false;
}

static void loss_note(struct repair *repair, const char *table, int64_t first, int64_t last)
{
    repair->lost = true;
    repair->tell(table, first, last);
}

/* A row that breaks the schema's rules is damage too. Other failures are the new file's. */
static bool row_keep(struct repair *repair, sqlite3_stmt *select, sqlite3_stmt *insert)
{
    int status = row_copy(select, insert);
    if (status != SQLITE_DONE && status != SQLITE_CONSTRAINT)
        store_fail(repair->to);
    return status == SQLITE_DONE;
}

static void history_copy(struct repair *repair, const char *table)
{
    sqlite3_stmt *insert = rows_prepare_insert(repair->to, table);
    sqlite3_stmt *select = rows_prepare(
        repair->from, "SELECT *, rowid FROM %s WHERE rowid >= ? ORDER BY rowid", table);
    int64_t next = 1, gap = 0; /* the first id that could not be read, or 0 */
    for (int status = SQLITE_OK;
         status != SQLITE_DONE && next < ROW_ID_MOST && !store_error(repair->to);) {
        sqlite3_bind_int64(select, 1, next);
        while ((status = sqlite3_step(select)) == SQLITE_ROW) {
            int64_t id = sqlite3_column_int64(select, sqlite3_column_count(select) - 1);
            if (id < next || id >= ROW_ID_MOST || !row_keep(repair, select, insert))
                break;
            if (gap)
                loss_note(repair, table, gap, id - 1);
            gap = 0;
            next = id + 1;
        }
        sqlite3_reset(select);
        if (status != SQLITE_DONE && !gap)
            gap = next;
        next += 1 + (next - gap) / GAP_STEP_DIVISOR;
    }
    if (gap && !store_error(repair->to))
        loss_note(repair, table, gap, 0);
    sqlite3_finalize(select);
    sqlite3_finalize(insert);
}

static void table_copy(struct repair *repair, const char *table)
{
    char *clear = memory_check(sqlite3_mprintf("DELETE FROM %s", table));
    char *select = memory_check(sqlite3_mprintf("SELECT * FROM %s NOT INDEXED", table));
    store_script(repair->to, clear);
    if (is_history(table))
        history_copy(repair, table);
    else if (!rows_copy(repair->from, select, repair->to, table) && !store_error(repair->to))
        problem_set(repair->problem, PROBLEM_UNAVAILABLE,
                    "cannot copy the table %s whole, and the ward is not safe without it; "
                    "use cuffd restore",
                    table);
    sqlite3_free(clear);
    sqlite3_free(select);
}

static void tables_copy(struct repair *repair)
{
    struct store *to = repair->to;
    store_script(to, "PRAGMA foreign_keys = OFF; PRAGMA journal_mode = MEMORY");
    sqlite3_db_config(to->db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    store_script(to, "BEGIN");
    /* The counters of ids come last, since inserting moves them. */
    struct query tables = query_start(to,
                                      "SELECT name FROM sqlite_schema WHERE type = 'table'"
                                      " ORDER BY name = 'sqlite_sequence'",
                                      NO_ARGS);
    while (!repair->problem->kind && query_next(&tables))
        table_copy(repair, query_text(&tables));
    query_end(&tables);
    if (repair->lost)
        store_script(to, after_loss);
    store_script(to, "COMMIT");
    if (store_error(to))
        problem_set(repair->problem, PROBLEM_UNAVAILABLE, "cannot write the new database: %s",
                    store_error(to));
}

static bool source_check(struct store *from, struct problem *problem)
{
    if (store_is_damaged(from) || (!schema_check(from, problem) && store_is_damaged(from))) {
        *problem = (struct problem){0};
        return problem_set(problem, PROBLEM_UNAVAILABLE,
                           "the database's list of tables cannot be read; use cuffd restore");
    }
    return !problem->kind &&
           (schema_version(from) == schema_latest() ||
            problem_set(problem, PROBLEM_CONFLICT, "repair it with the release that wrote it"));
}

bool store_repair(const char *from, const char *to, loss_visitor *tell, struct problem *problem)
{
    struct repair repair = {
        .from = connection_open(from, false, problem), .tell = tell, .problem = problem};
    unlink(to);
    if (repair.from && source_check(repair.from, problem))
        repair.to = store_open(to, problem);
    if (repair.to)
        tables_copy(&repair);
    store_close(repair.from);
    store_close(repair.to);
    if (problem->kind)
        unlink(to);
    return !problem->kind;
}
