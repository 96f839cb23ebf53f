#include "daemon/store/schema.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/embedded.h"
#include "daemon/store/connection.h"
#include "daemon/store/query.h"

/* "cuff" */
enum { APPLICATION_ID = 0x63756666 };

/* Paths are NNN/SUBJECT.sql. */
extern const struct embedded_file migration_files[];

static int64_t version_of(const struct embedded_file *file)
{
    return strtol(file->path, NULL, 10);
}

int64_t schema_latest(void)
{
    const struct embedded_file *file = migration_files;
    while (file[1].path)
        file++;
    return version_of(file);
}

int64_t schema_version(struct store *store)
{
    return query_value(store, "PRAGMA user_version", NO_ARGS);
}

bool schema_check(struct store *store, struct problem *problem)
{
    const char *path = sqlite3_db_filename(store->db, "main");
    int64_t version = schema_version(store);
    bool empty = !query_value(store, "SELECT count(*) FROM sqlite_schema", NO_ARGS);
    bool ours = query_value(store, "PRAGMA application_id", NO_ARGS) == APPLICATION_ID;
    if (store_error(store))
        return problem_set(problem, PROBLEM_UNAVAILABLE, "cannot read %s: %s", path,
                           store_error(store));
    if (version > schema_latest())
        return problem_set(problem, PROBLEM_CONFLICT,
                           "%s is from a newer release: its schema is version %ld, and this cuffd "
                           "knows up to %ld",
                           path, version, schema_latest());
    return ours || empty ||
           problem_set(problem, PROBLEM_CONFLICT, "%s is not a cuffd database", path);
}

bool schema_migrate(struct store *store, struct problem *problem)
{
    assert(store->writer);
    for (int64_t version = schema_version(store) + 1; version <= schema_latest(); version++) {
        char stamp[96];
        snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %ld",
                 APPLICATION_ID, version);
        store_begin(store);
        for (const struct embedded_file *file = migration_files; file->path; file++)
            if (version_of(file) == version)
                store_script(store, file->bytes);
        store_script(store, stamp);
        if (!store_commit(store))
            return problem_set(problem, PROBLEM_UNAVAILABLE,
                               "cannot bring the database to version %ld: %s", version,
                               store_error(store));
    }
    return true;
}
