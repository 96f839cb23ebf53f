/* The inside of a connection, for this folder alone. */
#pragma once

#include <sqlite3.h>
#include <stdatomic.h>

#include "daemon/store/chart.h"
#include "daemon/store/store.h"
#include "daemon/ward/readings.h"

/* Well above the number of statements in this folder, and a power of two. */
enum { STATEMENT_SLOTS = 1024 };

struct store {
    sqlite3 *db;
    bool writer, exclusive;
    char error[256];
    atomic_bool *damaged, own_damaged; /* a reader points to its writer's */
    struct cache *cache;               /* NULL for a reader; freed with `db` */
    struct {
        int pages, tried; /* its length now, and at the last attempt to fold it */
    } log;

    /* What this transaction has yet to write, because once is enough for many readings. */
    struct unwritten {
        int64_t added[VERDICT_COUNT];
        int64_t last_reading; /* or 0 before the first is added */
        int64_t patient;      /* whose newest readings have been offered, or 0 */
        struct newest newest[VITAL_COUNT];
        int64_t offered_at;
    } unwritten;

    struct statement_slot {
        const char *sql;
        sqlite3_stmt *statement;
    } slots[STATEMENT_SLOTS];
};

/* Opens the file as it is, with no check and no migration. NULL on failure; but a damaged
 * file opens, with its error. */
struct store *connection_open(const char *path, bool writer, struct problem *problem);

/* Makes SQLite's latest error the store's, unless it has one. */
void store_fail(struct store *store);

/* Runs statements that are needed once, so that none is kept. */
void store_script(struct store *store, const char *sql);

/* Lets statements ask which of two readings is the newest. Returns SQLite's status. */
int newest_rule_register(sqlite3 *db);

/* Writes the newest readings that have been offered. */
void newest_settle(struct store *store);
