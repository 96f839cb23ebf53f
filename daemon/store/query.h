/* Running statements, for this folder alone.
 *
 *     struct query query = query_start(store, "SELECT a, b FROM t WHERE c = ?", ARGS(INT(c)));
 *     while (query_next(&query)) {
 *         int64_t a = query_int(&query);    // columns are taken in order
 *
 * Statements are prepared once and found again by the address of their text, which must therefore
 * be a string literal. That also keeps users' text out of SQL. */
#pragma once

#include <stddef.h>

#include "daemon/base/ids.h"
#include "daemon/store/store.h"
#include "proto/vital.h"

struct argument {
    enum { ARGUMENT_END, ARGUMENT_NULL, ARGUMENT_INT, ARGUMENT_TEXT, ARGUMENT_BLOB } kind;
    int64_t number; /* or a blob's size */
    const void *bytes;
};

/* Text and blobs are not copied: they must outlive the query. */
#define ARGS(...) ((const struct argument[]){__VA_ARGS__, {.kind = ARGUMENT_END}})
#define NO_ARGS NULL
#define INT(value) ((struct argument){.kind = ARGUMENT_INT, .number = (value)})
#define TEXT(value) ((struct argument){.kind = ARGUMENT_TEXT, .bytes = (value)})
#define BLOB(data, size) ((struct argument){ARGUMENT_BLOB, (int64_t)(size), (data)})
#define ONLY_IF(condition, value) ((condition) ? (value) : (struct argument){.kind = ARGUMENT_NULL})
#define INT_OR_NULL(value) ONLY_IF((value) != 0, INT(value))
#define TEXT_OR_NULL(value) ONLY_IF(text_is_given(value), TEXT(value))

/* For the readings' columns of values, in the order of enum vital. VITAL_COLUMNS is ", sys, dia…",
 * and VITAL_PLACES is ", ?, ?…". */
#define VITAL_COLUMN(id, key, ...) ", " #key
#define VITAL_COLUMNS VITAL_TABLE(VITAL_COLUMN)
#define VITAL_PLACE(...) ", ?"
#define VITAL_PLACES VITAL_TABLE(VITAL_PLACE)

static inline bool text_is_given(const char *text)
{
    return text && *text;
}

struct query {
    struct store *store;
    struct sqlite3_stmt *statement; /* NULL once it has ended */
    bool spare;                     /* prepared because the kept one was in use */
    int column;
};

struct query query_start(struct store *store, const char *sql, const struct argument *arguments);

/* Moves to the next row. When there is none, it ends the query. */
bool query_next(struct query *query);

/* For leaving early: a query left running holds its view of the database open. */
void query_end(struct query *query);

/* Each takes the next column. NULL is 0 or "". What is returned lasts until the next row. */
int64_t query_int(struct query *query);
const char *query_text(struct query *query);
const void *query_blob(struct query *query, size_t *size);

/* Takes the columns of VITAL_COLUMNS. */
void query_values(struct query *query, int values[VITAL_COUNT]);

/* Runs a statement to its end, and returns how many rows it changed. */
int64_t query_run(struct store *store, const char *sql, const struct argument *arguments);

/* Runs an INSERT, and returns the row's id. */
int64_t query_insert(struct store *store, const char *sql, const struct argument *arguments);

/* The first column of the first row, or 0. */
int64_t query_value(struct store *store, const char *sql, const struct argument *arguments);

/* The first column of every row; for working through rows that the work will change. */
struct ids query_ids(struct store *store, const char *sql, const struct argument *arguments);

/* Starts a query for one page. `select` ends in a WHERE clause, numbers its own arguments from ?6,
 * and has a column `id`; `time` names the column to order by. Give each row to page_take(). */
#define PAGE_BOUNDS(time) " AND (" time ", id) > (?1, ?2) AND (" time ", id) < (?3, ?4) ORDER BY "
#define QUERY_PAGE(store, page, select, time, ...) \
    query_start(store, \
                (page)->newest_first ? select PAGE_BOUNDS(time) time " DESC, id DESC LIMIT ?5" \
                                     : select PAGE_BOUNDS(time) time ", id LIMIT ?5", \
                ARGS(INT((page)->after.at), INT((page)->after.id), INT((page)->before.at), \
                     INT((page)->before.id), INT((page)->room + 1), __VA_ARGS__))
