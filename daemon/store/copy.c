#include "daemon/store/copy.h"

#include <stdarg.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/store/query.h"

sqlite3_stmt *copy_prepare(struct store *store, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *sql = memory_check(sqlite3_vmprintf(format, arguments));
    va_end(arguments);
    sqlite3_stmt *statement = NULL;
    sqlite3_prepare_v2(store->db, sql, -1, &statement, NULL);
    sqlite3_free(sql);
    return statement;
}

sqlite3_stmt *copy_prepare_insert(struct store *store, const char *table)
{
    int64_t columns =
        query_value(store, "SELECT count(*) FROM pragma_table_info(?)", ARGS(TEXT(table)));
    struct buffer values = {0};
    buffer_add_text(&values, "?");
    for (int64_t column = 1; column < columns; column++)
        buffer_add_text(&values, ", ?");
    sqlite3_stmt *insert =
        store_error(store) ? NULL
                           : copy_prepare(store, "INSERT INTO %s VALUES (%s)", table, values.data);
    buffer_free(&values);
    return insert;
}

int copy_row(sqlite3_stmt *select, sqlite3_stmt *insert)
{
    for (int column = 0; column < sqlite3_bind_parameter_count(insert); column++)
        sqlite3_bind_value(insert, column + 1, sqlite3_column_value(select, column));
    int status = sqlite3_step(insert);
    sqlite3_reset(insert);
    return status;
}

bool copy_rows(struct store *from, const char *select, struct store *to, const char *table)
{
    sqlite3_stmt *rows = copy_prepare(from, "%s", select), *insert = copy_prepare_insert(to, table);
    int status = rows && insert ? sqlite3_step(rows) : SQLITE_ERROR;
    while (status == SQLITE_ROW && copy_row(rows, insert) == SQLITE_DONE)
        status = sqlite3_step(rows);
    sqlite3_finalize(rows);
    sqlite3_finalize(insert);
    return status == SQLITE_DONE;
}
