#include "daemon/store/store.h"

#include <assert.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "daemon/base/fold.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/store/backup.h"
#include "daemon/store/cache.h"
#include "daemon/store/connection.h"
#include "daemon/store/query.h"
#include "daemon/store/schema.h"

/* The writer waits on the event loop, so not for long. Only another program can hold its lock. */
enum { WRITER_PATIENCE_MS = 250, READER_PATIENCE_MS = 2000 };
enum { WARD_KEY_SIZE = 256 };

/* Pages written since the last attempt, so that a long reader does not cause one at each commit. */
enum { LOG_LONG = 128, LOG_MOST = 4000 };

static const char writer_settings[] = "PRAGMA journal_mode = WAL;"
                                      "PRAGMA synchronous = FULL;"
                                      "PRAGMA foreign_keys = ON;"
                                      "PRAGMA temp_store = MEMORY;"
                                      "PRAGMA cache_size = -4096;"
                                      "PRAGMA journal_size_limit = 33554432;";

static const char reader_settings[] = "PRAGMA temp_store = MEMORY; PRAGMA cache_size = -512;";

static const char damage_words[] = "the database is damaged; if this lasts, it needs cuffd repair";

bool store_is_damaged(const struct store *store)
{
    return *store->damaged;
}

bool store_is_exclusive(const struct store *store)
{
    return store->exclusive;
}

const char *store_error(const struct store *store)
{
    return *store->error ? store->error : NULL;
}

void store_fail(struct store *store)
{
    if (store_error(store))
        return;
    int code = sqlite3_errcode(store->db);
    if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB)
        *store->damaged = true;
    if (store->writer && store_is_damaged(store)) {
        TEXT_COPY(store->error, damage_words);
        return;
    }
    int cause =
        code == SQLITE_IOERR || code == SQLITE_CANTOPEN ? sqlite3_system_errno(store->db) : 0;
    snprintf(store->error, sizeof store->error, "%s%s%s", sqlite3_errmsg(store->db),
             cause ? ": " : "", cause ? strerror(cause) : "");
}

void store_script(struct store *store, const char *sql)
{
    if (!store_error(store) && sqlite3_exec(store->db, sql, NULL, NULL, NULL) != SQLITE_OK)
        store_fail(store);
}

static void words_found_call(sqlite3_context *call, int count, sqlite3_value **values)
{
    (void)count;
    const char *words = (const char *)sqlite3_value_text(values[0]);
    const char *text = (const char *)sqlite3_value_text(values[1]);
    sqlite3_result_int(call, words && text && fold_words_found(words, text));
}

static void names_alike_call(sqlite3_context *call, int count, sqlite3_value **values)
{
    (void)count;
    const char *a = (const char *)sqlite3_value_text(values[0]);
    const char *b = (const char *)sqlite3_value_text(values[1]);
    sqlite3_result_int(call, a && b && fold_names_alike(a, b));
}

/* In SQL: COLLATE bed, which puts 2 before 10. */
static int beds_compare(void *context, int size_a, const void *a, int size_b, const void *b)
{
    (void)context;
    char key_a[WARD_KEY_SIZE], key_b[WARD_KEY_SIZE];
    snprintf(key_a, sizeof key_a, "%.*s", size_a, (const char *)a);
    snprintf(key_b, sizeof key_b, "%.*s", size_b, (const char *)b);
    fold_text(key_a, sizeof key_a, key_a);
    fold_text(key_b, sizeof key_b, key_b);
    return strverscmp(key_a, key_b);
}

/* In SQL: COLLATE ward. */
static int wards_compare(void *context, int size_a, const void *a, int size_b, const void *b)
{
    (void)context;
    if (size_a == size_b && !memcmp(a, b, (size_t)size_a))
        return 0;
    char key_a[WARD_KEY_SIZE], key_b[WARD_KEY_SIZE];
    snprintf(key_a, sizeof key_a, "%.*s", size_a, (const char *)a);
    snprintf(key_b, sizeof key_b, "%.*s", size_b, (const char *)b);
    fold_key(key_a, sizeof key_a, key_a);
    fold_key(key_b, sizeof key_b, key_b);
    return strcmp(key_a, key_b);
}

/* Whatever goes wrong is its error. */
static struct store *connection_new(const char *path, bool writer, int mode, const char *vfs)
{
    struct store *store = memory_new(sizeof *store);
    store->writer = writer;
    store->damaged = &store->own_damaged;
    if (sqlite3_open_v2(path, &store->db, mode | SQLITE_OPEN_NOMUTEX, vfs) != SQLITE_OK ||
        sqlite3_create_function(store->db, "words_found", 2, SQLITE_UTF8, NULL, words_found_call,
                                NULL, NULL) != SQLITE_OK ||
        sqlite3_create_function(store->db, "names_alike", 2, SQLITE_UTF8, NULL, names_alike_call,
                                NULL, NULL) != SQLITE_OK ||
        sqlite3_create_collation(store->db, "bed", SQLITE_UTF8, NULL, beds_compare) != SQLITE_OK ||
        newest_rule_register(store->db) != SQLITE_OK ||
        sqlite3_create_collation(store->db, "ward", SQLITE_UTF8, NULL, wards_compare) != SQLITE_OK)
        store_fail(store);
    sqlite3_busy_timeout(store->db, writer ? WRITER_PATIENCE_MS : READER_PATIENCE_MS);
    store_script(store, writer ? writer_settings : reader_settings);
    return store;
}

static struct store *connection_check(struct store *store, const char *path,
                                      struct problem *problem)
{
    if (!store_error(store) || store_is_damaged(store))
        return store;
    problem_set(problem, PROBLEM_UNAVAILABLE, "cannot open %s: %s", path, store_error(store));
    store_close(store);
    return NULL;
}

struct store *connection_open(const char *path, bool writer, struct problem *problem)
{
    int mode = writer ? SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE : SQLITE_OPEN_READONLY;
    return connection_check(connection_new(path, writer, mode, NULL), path, problem);
}

/* The first look writes nothing, so that a refused or damaged file stays as it was. Even reading
 * needs room on the disk, for the log's index. With none, "unix-excl" keeps that in memory, for
 * this connection and for all that the process opens while it lasts. */
static struct store *look_open(const char *path, struct problem *problem)
{
    struct store *look = connection_new(path, false, SQLITE_OPEN_READONLY, NULL);
    int code = sqlite3_extended_errcode(look->db);
    if (code == SQLITE_IOERR_SHMSIZE || code == SQLITE_IOERR_SHMOPEN) {
        store_close(look);
        look = connection_new(path, false, SQLITE_OPEN_READWRITE, "unix-excl");
        sqlite3_db_config(look->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
        look->exclusive = true;
    }
    return connection_check(look, path, problem);
}

/* Backs up a file that is about to be migrated. */
static bool file_is_usable(struct store *reader, const char *path, struct problem *problem)
{
    if (!schema_check(reader, problem))
        return false;
    int64_t version = schema_version(reader);
    if (version == 0 || version == schema_latest())
        return true;
    char before[PATH_MAX];
    snprintf(before, sizeof before, "%s.version-%ld", path, version);
    return store_backup(path, before, problem);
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

static struct store *writer_open(const char *path, struct problem *problem)
{
    struct store *store = connection_open(path, true, problem);
    if (store && schema_migrate(store, problem)) {
        sqlite3_wal_hook(store->db, on_commit, store);
        cache_start(store);
        if (!store_error(store))
            return store;
        problem_set(problem, PROBLEM_UNAVAILABLE, "cannot open %s: %s", path, store_error(store));
    }
    store_close(store);
    return NULL;
}

struct store *store_open(const char *path, struct problem *problem)
{
    /* Counting memory takes a lock at each allocation. This has effect only before any use. */
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    if (access(path, F_OK) != 0)
        return writer_open(path, problem);
    struct store *look = look_open(path, problem);
    bool usable = look && file_is_usable(look, path, problem);
    if (look && store_is_damaged(look)) {
        *problem = (struct problem){0};
        look->writer = true;
        return look;
    }
    struct store *store = usable ? writer_open(path, problem) : NULL;
    if (store)
        store->exclusive = look->exclusive;
    store_close(look);
    return store;
}

struct store *store_open_reader(const struct store *writer, struct problem *problem)
{
    assert(writer->writer); /* a reader shares the mark of damage with it */
    struct store *reader = connection_open(sqlite3_db_filename(writer->db, "main"), false, problem);
    if (reader)
        reader->damaged = writer->damaged;
    return reader;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    for (size_t i = 0; i < STATEMENT_SLOTS; i++)
        sqlite3_finalize(store->slots[i].statement);
    cache_forget(store);
    if (store_is_damaged(store))
        sqlite3_db_config(store->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    sqlite3_close(store->db);
    free(store);
}

void store_begin(struct store *store)
{
    *store->error = '\0';
    if (store->writer && store_is_damaged(store))
        TEXT_COPY(store->error, damage_words);
    query_run(store, store->writer ? "BEGIN IMMEDIATE" : "BEGIN", NO_ARGS);
}

bool store_commit(struct store *store)
{
    const int64_t *added = store->unwritten.added;
    for (int verdict = 0; verdict < VERDICT_COUNT; verdict++)
        if (added[verdict])
            query_run(store, "UPDATE facts SET value = value + ? WHERE name = 'verdict.' || ?",
                      ARGS(INT(added[verdict]), INT(verdict)));
    newest_settle(store);
    store->unwritten = (struct unwritten){0};
    query_run(store, "COMMIT", NO_ARGS);
    if (store_error(store))
        store_rollback(store);
    return !store_error(store);
}

void store_rollback(struct store *store)
{
    if (!sqlite3_get_autocommit(store->db))
        sqlite3_exec(store->db, "ROLLBACK", NULL, NULL, NULL);
    store->unwritten = (struct unwritten){0};
    cache_forget(store);
}

int64_t store_fact(struct store *store, const char *name)
{
    return query_value(store, "SELECT value FROM facts WHERE name = ?", ARGS(TEXT(name)));
}

void store_fact_set(struct store *store, const char *name, int64_t value)
{
    query_run(store,
              "INSERT INTO facts VALUES (?1, ?2) ON CONFLICT DO UPDATE SET value = ?2"
              " WHERE value != ?2",
              ARGS(TEXT(name), INT(value)));
}

int64_t store_free_bytes(struct store *store)
{
    struct statvfs disk;
    if (statvfs(sqlite3_db_filename(store->db, "main"), &disk) != 0)
        return -1;
    return (int64_t)(disk.f_bavail * disk.f_frsize);
}

struct page page_between(int64_t from, int64_t to, int64_t limit)
{
    assert(limit >= 0); /* SQLite takes a negative limit for none */
    return (struct page){.after = {.at = from}, .before = {.at = to}, .room = limit};
}

void page_resume(struct page *page, struct position position)
{
    if (page->newest_first && position.at < page->before.at)
        page->before = position;
    if (!page->newest_first && position.at >= page->after.at)
        page->after = position;
}

bool page_take(struct page *page, int64_t time, int64_t id)
{
    page->more = page->room == 0;
    if (page->more)
        return false;
    page->room--;
    page->last = (struct position){.at = time, .id = id};
    return true;
}

bool store_log_is_long(const struct store *store)
{
    return store->log.pages - store->log.tried >= LOG_LONG;
}

bool store_log_fold(struct store *store)
{
    assert(store->writer); /* two connections that checkpoint can lose pages */
    store->log.tried = store->log.pages;
    return !store_is_damaged(store) && sqlite3_wal_checkpoint(store->db, "main") == SQLITE_OK;
}

void store_probe_write(struct store *store)
{
    assert(store->writer);
    query_run(store, "REPLACE INTO probe VALUES (1, randomblob(1048576))", NO_ARGS);
}

void store_probe_clear(struct store *store)
{
    query_run(store, "DELETE FROM probe", NO_ARGS);
}
