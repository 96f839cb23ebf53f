#include "daemon/store/cache.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/store/connection.h"

/* Ids are given in turn, so those in use together seldom share a slot. Where two do, the later
 * takes it, which also bounds the memory. */
enum { SLOTS = 16384 };

struct entry {
    int64_t id;
    size_t size;
    char value[];
};

struct cache {
    struct entry *of[CACHE_KIND_COUNT][SLOTS];
};

/* The tables that each kind is read from. A row's `column` is the entry's id, or leads to it. */
static const struct origin {
    enum cache_kind kind;
    const char *table, *column, *lookup;
} origins[] = {
    {CACHE_PATIENT, "patients", "id", ""},
    {CACHE_PATIENT, "limits", "patient", ""},
    {CACHE_MONITORING, "monitoring", "patient", ""},
    {CACHE_CONDITIONS, "alarms", "patient", ""},
    {CACHE_ASSIGNMENT, "assignments", "device", "id FROM cuffs WHERE device ="},
};

static struct entry **slot_of(struct cache *cache, enum cache_kind kind, int64_t id)
{
    return &cache->of[kind][(uint64_t)id % SLOTS];
}

static void slot_empty(struct entry **slot)
{
    if (!*slot)
        return;
    free(*slot);
    *slot = NULL;
}

/* In SQL: cache_drop(kind, id). */
static void cache_drop(sqlite3_context *call, int count, sqlite3_value **arguments)
{
    (void)count;
    slot_empty(slot_of(sqlite3_user_data(call), sqlite3_value_int(arguments[0]),
                       sqlite3_value_int64(arguments[1])));
}

/* `row` is "old" or "new". The trigger is temporary, so the file stays plain to other programs. */
static void trigger_write(struct buffer *sql, const struct origin *origin, const char *change,
                          const char *row)
{
    buffer_printf(sql,
                  "CREATE TEMP TRIGGER cache_%s_%s_%s AFTER %s ON main.%s"
                  " BEGIN SELECT cache_drop(%d, (SELECT %s %s.%s)); END;",
                  origin->table, change, row, change, origin->table, origin->kind, origin->lookup,
                  row, origin->column);
}

void cache_start(struct store *store)
{
    assert(store->writer && !store->cache); /* no trigger tells a reader of a change */
    store->cache = memory_new(sizeof *store->cache);
    if (sqlite3_create_function_v2(store->db, "cache_drop", 2, SQLITE_UTF8, store->cache,
                                   cache_drop, NULL, NULL, free) != SQLITE_OK) {
        store->cache = NULL;
        store_fail(store);
    }
    struct buffer sql = {0};
    /* Otherwise the rows that a REPLACE deletes would go unseen. */
    buffer_add_text(&sql, "PRAGMA recursive_triggers = ON;");
    for (size_t i = 0; i < COUNT_OF(origins); i++) {
        trigger_write(&sql, &origins[i], "INSERT", "new");
        trigger_write(&sql, &origins[i], "UPDATE", "old");
        trigger_write(&sql, &origins[i], "UPDATE", "new");
        trigger_write(&sql, &origins[i], "DELETE", "old");
    }
    store_script(store, sql.data);
    buffer_free(&sql);
}

bool cache_recall(const struct store *store, enum cache_kind kind, int64_t id, void *value,
                  size_t size)
{
    const struct entry *entry = store->cache ? *slot_of(store->cache, kind, id) : NULL;
    if (!entry || entry->id != id || store_error(store))
        return false;
    assert(entry->size == size); /* each kind is of one type */
    memcpy(value, entry->value, size);
    return true;
}

void cache_keep(struct store *store, enum cache_kind kind, int64_t id, const void *value,
                size_t size)
{
    if (!store->cache || store_error(store))
        return;
    struct entry *entry = memory_new(sizeof *entry + size);
    *entry = (struct entry){.id = id, .size = size};
    memcpy(entry->value, value, size);
    struct entry **slot = slot_of(store->cache, kind, id);
    slot_empty(slot);
    *slot = entry;
}

void cache_forget(struct store *store)
{
    for (int kind = 0; store->cache && kind < CACHE_KIND_COUNT; kind++)
        for (int id = 0; id < SLOTS; id++)
            slot_empty(slot_of(store->cache, kind, id));
}
