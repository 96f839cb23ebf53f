#include "daemon/store/repair.h"

#include <unistd.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/store/copy.h"
#include "daemon/store/query.h"
#include "daemon/store/schema.h"

/* The search for a gap's end takes ever longer steps, each this fraction of the way so far. */
enum { GAP_STEP_DIVISOR = 1024 };
enum { STEPS_BETWEEN_LOOKS = 10000 }; /* of SQLite's, at whether to abandon it */
#define ROW_ID_MOST (INT64_MAX / 2)

static const char *const history_tables[] = {
    "alarm_events", "audit",    "corrections", "deliveries", "limit_history", "notes",
    "observations", "payloads", "probe",       "readings",   "waveform_runs", "waveforms",
};

/* Nothing may refer to what is gone. A waveform that has lost samples would pass for whole. */
static const char after_any_loss[] =
    "DELETE FROM newest WHERE reading NOT IN (SELECT id FROM readings);"
    "DELETE FROM payloads WHERE reading NOT IN (SELECT id FROM readings);"
    "DELETE FROM corrections WHERE reading NOT IN (SELECT id FROM readings);"
    "DELETE FROM parked WHERE reading NOT IN (SELECT id FROM readings);"
    "UPDATE parked SET due_steady = 0"
    " WHERE id IN (SELECT min(id) FROM parked GROUP BY sink, sink_kind, mrn);"
    "DELETE FROM observations WHERE reading NOT NULL AND reading NOT IN (SELECT id FROM readings);"
    "DELETE FROM waveforms WHERE reading NOT NULL AND reading NOT IN (SELECT id FROM readings);"
    "DELETE FROM waveforms"
    " WHERE held > (SELECT total(end - start) FROM waveform_runs WHERE waveform = waveforms.id);"
    "DELETE FROM waveform_runs WHERE waveform NOT IN (SELECT id FROM waveforms);"
    "UPDATE alarm_events SET reading = NULL WHERE reading NOT IN (SELECT id FROM readings);"
    "UPDATE facts SET value = (SELECT ifnull(sum(length(bytes)), 0) FROM payloads)"
    " WHERE name = 'payload_bytes';";

/* Lost readings must not be counted, nor may their ids be used again. None was higher than the
 * highest deleted plus the count of those stored. */
static const char after_lost_readings[] =
    "UPDATE facts SET value = value + (SELECT sum(value) FROM facts WHERE name LIKE 'verdict.%')"
    " WHERE name = 'readings.highest_deleted';"
    "UPDATE trend_days SET tally = NULL;"
    "UPDATE facts SET value = (SELECT count(*) FROM readings WHERE 'verdict.' || verdict = name)"
    " WHERE name LIKE 'verdict.%';";

/* The station then makes the cache again, from the readings. */
static const char after_lost_trends[] =
    "DELETE FROM trend_days; UPDATE facts SET value = 0 WHERE name = 'trends.through';";

/* A page that is well formed but out of date leaves no gap to be seen. */
static const char rows_are_missing[] =
    "SELECT (SELECT count(*) FROM readings) != (SELECT sum(value) FROM facts"
    " WHERE name LIKE 'verdict.%') OR EXISTS (SELECT 1 FROM pragma_foreign_key_check)";

struct repair {
    struct store *from, *to;
    loss_visitor *tell; /* NULL where nothing may be lost */
    atomic_bool *abandon;
    struct problem *problem;
    bool lost, lost_readings, lost_trends;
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
    repair->lost_readings |= text_equal(table, "readings");
    if (repair->tell)
        repair->tell(table, first, last);
    else
        problem_set(repair->problem, PROBLEM_CONFLICT, "rows of %s would be lost", table);
}

/* The copying of one table of history. */
struct copy {
    struct store *to;
    sqlite3_stmt *select, *insert;
};

/* Keeps the row that `select` is at, and returns its id; or 0 if it is out of order or breaks the
 * schema's rules, which is damage too. Other failures are the new file's. */
static int64_t row_keep(const struct copy *copy, int64_t least)
{
    int64_t id = sqlite3_column_int64(copy->select, sqlite3_column_count(copy->select) - 1);
    if (id < least || id >= ROW_ID_MOST)
        return 0;
    int status = copy_row(copy->select, copy->insert);
    if (status != SQLITE_DONE && status != SQLITE_CONSTRAINT)
        store_fail(copy->to);
    return status == SQLITE_DONE ? id : 0;
}

/* Whether copying from `id` on would meet a sound row, or the table's end. It keeps nothing. */
static bool copy_can_resume(const struct copy *copy, int64_t id)
{
    sqlite3_bind_int64(copy->select, 1, id);
    int status = sqlite3_step(copy->select);
    bool can = status == SQLITE_DONE;
    if (status == SQLITE_ROW) {
        store_script(copy->to, "SAVEPOINT trial");
        can = row_keep(copy, id) != 0;
        store_script(copy->to, "ROLLBACK TO trial; RELEASE trial");
    }
    sqlite3_reset(copy->select);
    return can;
}

/* Where copying can resume after it `failed`, or ROW_ID_MOST. A long step that succeeds may have
 * passed over sound rows, so the search then starts again, with short ones, from its last failure.
 */
static int64_t gap_end(const struct copy *copy, int64_t failed)
{
    for (int64_t origin = failed; failed < ROW_ID_MOST && !store_error(copy->to);) {
        int64_t step = 1 + (failed - origin) / GAP_STEP_DIVISOR;
        if (!copy_can_resume(copy, failed + step))
            failed += step;
        else if (step > 1)
            origin = failed;
        else
            return failed + 1;
    }
    return ROW_ID_MOST;
}

static void history_copy(struct repair *repair, const char *table)
{
    struct copy copy = {
        .to = repair->to,
        .insert = copy_prepare_insert(repair->to, table),
        .select = copy_prepare(repair->from,
                               "SELECT *, rowid FROM %s WHERE rowid >= ? ORDER BY rowid", table),
    };
    int64_t next = 1, gap = 0; /* the first id that could not be read, or 0 */
    while (next < ROW_ID_MOST && !store_error(repair->to)) {
        sqlite3_bind_int64(copy.select, 1, next);
        int status;
        while ((status = sqlite3_step(copy.select)) == SQLITE_ROW) {
            int64_t id = row_keep(&copy, next);
            if (!id)
                break;
            if (gap)
                loss_note(repair, table, gap, id - 1);
            gap = 0;
            next = id + 1;
        }
        sqlite3_reset(copy.select);
        if (status == SQLITE_DONE)
            break;
        gap = gap ? gap : next;
        next = gap_end(&copy, next);
    }
    if (gap && !store_error(repair->to))
        loss_note(repair, table, gap, 0);
    sqlite3_finalize(copy.select);
    sqlite3_finalize(copy.insert);
}

static void table_copy(struct repair *repair, const char *table)
{
    char *clear = memory_check(sqlite3_mprintf("DELETE FROM %s", table));
    char *select = memory_check(sqlite3_mprintf("SELECT * FROM %s NOT INDEXED", table));
    store_script(repair->to, clear);
    if (is_history(table))
        history_copy(repair, table);
    else if (text_equal(table, "trend_days"))
        repair->lost_trends = !copy_rows(repair->from, select, repair->to, table);
    else if (!copy_rows(repair->from, select, repair->to, table) && !store_error(repair->to))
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
        store_script(to, after_any_loss);
    if (repair->lost_readings)
        store_script(to, after_lost_readings);
    if (repair->lost_trends)
        store_script(to, after_lost_trends);
    if (!repair->tell && query_value(to, rows_are_missing, NO_ARGS))
        problem_set(repair->problem, PROBLEM_CONFLICT, "some rows are missing");
    /* On a full disk, a station could not make this change of mode at its start. */
    store_script(to, "COMMIT; PRAGMA journal_mode = WAL");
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

static int is_abandoned(void *abandon)
{
    return *(atomic_bool *)abandon;
}

static bool repair_run(struct repair repair, const char *from, const char *to)
{
    struct problem *problem = repair.problem;
    repair.from = connection_open(from, false, problem);
    unlink(to);
    if (repair.from && source_check(repair.from, problem))
        repair.to = store_open(to, problem);
    if (repair.to && repair.abandon)
        sqlite3_progress_handler(repair.to->db, STEPS_BETWEEN_LOOKS, is_abandoned, repair.abandon);
    if (repair.to)
        tables_copy(&repair);
    store_close(repair.from);
    store_close(repair.to);
    if (problem->kind)
        unlink(to);
    return !problem->kind;
}

bool store_repair(const char *from, const char *to, loss_visitor *tell, struct problem *problem)
{
    return repair_run((struct repair){.tell = tell, .problem = problem}, from, to);
}

bool store_repair_whole(const char *from, const char *to, atomic_bool *abandon,
                        struct problem *problem)
{
    return repair_run((struct repair){.abandon = abandon, .problem = problem}, from, to);
}
