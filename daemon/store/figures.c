#include "daemon/store/figures.h"

#include <sys/statvfs.h>

#include "daemon/store/connection.h"
#include "daemon/store/query.h"

int64_t store_alarms_open_count(struct store *store, enum priority priority)
{
    return query_value(store, "SELECT count(*) FROM alarms WHERE closed IS NULL AND priority = ?",
                       ARGS(INT(priority)));
}

int64_t store_outbox_depth(struct store *store)
{
    return query_value(store, "SELECT count(*) FROM deliveries WHERE state = 0", NO_ARGS);
}

int64_t store_free_bytes(struct store *store)
{
    struct statvfs disk;
    if (statvfs(sqlite3_db_filename(store->db, "main"), &disk) != 0)
        return -1;
    return (int64_t)(disk.f_bavail * disk.f_frsize);
}
