#include "daemon/store/query.h"

#include <assert.h>

#include "daemon/store/connection.h"

static struct statement_slot *slot_for(struct store *store, const char *sql)
{
    size_t index = (uintptr_t)sql / 8 % STATEMENT_SLOTS;
    for (size_t tries = 0; store->slots[index].sql && store->slots[index].sql != sql; tries++) {
        assert(tries < STATEMENT_SLOTS);
        index = (index + 1) % STATEMENT_SLOTS;
    }
    store->slots[index].sql = sql;
    return &store->slots[index];
}

static int argument_bind(sqlite3_stmt *statement, int index, const struct argument *argument)
{
    switch (argument->kind) {
    case ARGUMENT_INT:
        return sqlite3_bind_int64(statement, index, argument->number);
    case ARGUMENT_TEXT:
        return sqlite3_bind_text(statement, index, argument->bytes, -1, SQLITE_STATIC);
    case ARGUMENT_BLOB:
        return sqlite3_bind_blob64(statement, index, argument->number ? argument->bytes : "",
                                   (sqlite3_uint64)argument->number, SQLITE_STATIC);
    default:
        return sqlite3_bind_null(statement, index);
    }
}

struct query query_start(struct store *store, const char *sql, const struct argument *arguments)
{
    struct query query = {.store = store};
    if (store_error(store))
        return query;
    struct statement_slot *slot = slot_for(store, sql);
    query.spare = sqlite3_stmt_busy(slot->statement);
    query.statement = query.spare ? NULL : slot->statement;
    int status = SQLITE_OK;
    if (!query.statement)
        status = sqlite3_prepare_v3(store->db, sql, -1, query.spare ? 0 : SQLITE_PREPARE_PERSISTENT,
                                    &query.statement, NULL);
    if (!query.spare)
        slot->statement = query.statement;
    /* A family of statements may share one list of arguments, and some need only its start. */
    int count = arguments ? sqlite3_bind_parameter_count(query.statement) : 0;
    for (int i = 0; status == SQLITE_OK && i < count; i++) {
        assert(arguments[i].kind != ARGUMENT_END);
        status = argument_bind(query.statement, i + 1, &arguments[i]);
    }
    if (status != SQLITE_OK)
        store_fail(store);
    return query;
}

void query_end(struct query *query)
{
    if (query->spare)
        sqlite3_finalize(query->statement);
    else
        sqlite3_reset(query->statement);
    query->statement = NULL;
}

bool query_next(struct query *query)
{
    query->column = 0;
    int status = SQLITE_DONE;
    if (query->statement && !store_error(query->store))
        status = sqlite3_step(query->statement);
    if (status == SQLITE_ROW)
        return true;
    if (status != SQLITE_DONE)
        store_fail(query->store);
    query_end(query);
    return false;
}

static int column_take(struct query *query)
{
    assert(!query->statement || query->column < sqlite3_column_count(query->statement));
    return query->column++;
}

int64_t query_int(struct query *query)
{
    return sqlite3_column_int64(query->statement, column_take(query));
}

const char *query_text(struct query *query)
{
    const unsigned char *text = sqlite3_column_text(query->statement, column_take(query));
    return text ? (const char *)text : "";
}

const void *query_blob(struct query *query, size_t *size)
{
    const void *bytes = sqlite3_column_blob(query->statement, query->column);
    *size = (size_t)sqlite3_column_bytes(query->statement, column_take(query));
    return bytes ? bytes : "";
}

void query_values(struct query *query, int values[VITAL_COUNT])
{
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        values[vital] = (int)query_int(query);
}

int64_t query_run(struct store *store, const char *sql, const struct argument *arguments)
{
    struct query query = query_start(store, sql, arguments);
    while (query_next(&query))
        continue;
    return store_error(store) ? 0 : sqlite3_changes64(store->db);
}

int64_t query_insert(struct store *store, const char *sql, const struct argument *arguments)
{
    assert(store->writer);
    return query_run(store, sql, arguments) ? sqlite3_last_insert_rowid(store->db) : 0;
}

int64_t query_value(struct store *store, const char *sql, const struct argument *arguments)
{
    struct query query = query_start(store, sql, arguments);
    int64_t value = query_next(&query) ? query_int(&query) : 0;
    query_end(&query);
    return value;
}

struct ids query_ids(struct store *store, const char *sql, const struct argument *arguments)
{
    struct ids ids = {0};
    struct query query = query_start(store, sql, arguments);
    while (query_next(&query))
        ids_add(&ids, query_int(&query));
    return ids;
}
