/* Copying rows from one database to another, for this folder alone. The source may be damaged, so a
 * failure here is returned, and is not sticky in either store. */
#pragma once

#include "daemon/store/connection.h"

/* Prepares a statement from the names of our own tables; NULL on failure. */
sqlite3_stmt *copy_prepare(struct store *store, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Prepares the insertion of a whole row into `table`; NULL on failure. */
sqlite3_stmt *copy_prepare_insert(struct store *store, const char *table);

/* Inserts the row that `select` is on, from its first columns. Returns SQLite's status. */
int copy_row(sqlite3_stmt *select, sqlite3_stmt *insert);

/* Copies all that `select` finds in `from` into `table` of `to`. False if it stopped short. */
bool copy_rows(struct store *from, const char *select, struct store *to, const char *table);
