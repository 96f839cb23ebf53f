#include "daemon/store/backup.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/file.h"
#include "daemon/store/connection.h"
#include "daemon/store/query.h"
#include "daemon/store/schema.h"

/* About a megabyte's worth. */
enum { STEPS_BETWEEN_SYNCS = 50000 };

/* Synced all at once, a large copy would hold up the running station's syncs on the same disk.
 * This only starts the writing, and leaves any failure for the last sync to report. */
static int copy_sync(void *draft)
{
    int file = open(draft, O_WRONLY | O_CLOEXEC);
    if (file >= 0) {
        sync_file_range(file, 0, 0, SYNC_FILE_RANGE_WRITE);
        close(file);
    }
    return 0;
}

/* SQLite's backup API starts again at each write by another connection, and might never finish. */
static bool copy_make(const char *from, const char *draft, struct problem *problem)
{
    struct store *store = connection_open(from, false, problem);
    if (store && schema_check(store, problem)) {
        if (!schema_version(store))
            problem_set(problem, PROBLEM_INVALID, "%s is empty", from);
        sqlite3_progress_handler(store->db, STEPS_BETWEEN_SYNCS, copy_sync, (void *)draft);
        query_run(store, "VACUUM INTO ?", ARGS(TEXT(draft)));
        if (store_error(store))
            problem_set(problem, PROBLEM_UNAVAILABLE, "cannot copy %s: %s", from,
                        store_error(store));
    }
    store_close(store);
    return !problem->kind;
}

static bool copy_check(const char *draft, struct problem *problem)
{
    struct store *store = connection_open(draft, false, problem);
    if (store && !query_value(store, "SELECT integrity_check = 'ok' FROM pragma_integrity_check(1)",
                              NO_ARGS))
        problem_set(problem, PROBLEM_UNAVAILABLE, "the copy is damaged, so it was not kept");
    store_close(store);
    return !problem->kind;
}

bool store_backup(const char *from, const char *to, struct problem *problem)
{
    char draft[PATH_MAX];
    snprintf(draft, sizeof draft, "%s.unchecked", to);
    unlink(draft);
    if (copy_make(from, draft, problem) && copy_check(draft, problem) && !file_settle(draft, to))
        problem_set(problem, PROBLEM_UNAVAILABLE, "cannot write %s: %s", to, strerror(errno));
    unlink(draft);
    return !problem->kind;
}
