#include "daemon/store/log.h"

#include "daemon/store/connection.h"

/* Pages written since the last attempt, so that a long reader does not cause one at each commit. */
enum { LOG_LONG = 128, LOG_MOST = 4000 };

bool store_log_is_long(const struct store *store)
{
    return store->log.pages - store->log.tried >= LOG_LONG;
}

bool store_log_fold(struct store *store)
{
    store->log.tried = store->log.pages;
    return !store_is_damaged(store) && sqlite3_wal_checkpoint(store->db, "main") == SQLITE_OK;
}

static int on_commit(void *context, sqlite3 *db, const char *name, int pages)
{
    (void)db, (void)name;
    struct store *store = context;
    /* It has begun again from its start. */
    if (pages <= store->log.pages)
        store->log.tried = 0;
    store->log.pages = pages;
    if (pages - store->log.tried >= LOG_MOST)
        store_log_fold(store);
    return SQLITE_OK;
}

void store_log_watch(struct store *store)
{
    sqlite3_wal_hook(store->db, on_commit, store);
}
