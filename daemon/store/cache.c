#include "daemon/store/cache.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/store/connection.h"

/* Ids are given in turn, so those in use together seldom share a slot. Where two do, the later
 * takes it, which also bounds the memory. */
enum { SLOTS = 16384 };

struct memo {
    int64_t id;
    size_t size;
    char value[];
};

struct memos {
    struct memo *of[MEMO_KIND_COUNT][SLOTS];
};

/* The tables that each kind is read from. A row's `column` is the memo's id, or leads to it. */
static const struct origin {
    enum memo_kind kind;
    const char *table, *column, *lookup;
} origins[] = {
    {MEMO_PATIENT, "patients", "id", ""},
    {MEMO_PATIENT, "limits", "patient", ""},
    {MEMO_MONITORING, "monitoring", "patient", ""},
    {MEMO_CONDITIONS, "alarms", "patient", ""},
    {MEMO_ASSIGNMENT, "assignments", "device", "id FROM cuffs WHERE device ="},
};

static struct memo **slot_of(struct memos *memos, enum memo_kind kind, int64_t id)
{
    return &memos->of[kind][(uint64_t)id % SLOTS];
}

static void slot_empty(struct memo **slot)
{
    if (!*slot)
        return;
    free(*slot);
    *slot = NULL;
}

/* In SQL: memo_drop(kind, id). */
static void memo_drop(sqlite3_context *call, int count, sqlite3_value **arguments)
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
                  "CREATE TEMP TRIGGER memo_%s_%s_%s AFTER %s ON main.%s"
                  " BEGIN SELECT memo_drop(%d, (SELECT %s %s.%s)); END;",
                  origin->table, change, row, change, origin->table, origin->kind, origin->lookup,
                  row, origin->column);
}

void memos_start(struct store *store)
{
    store->memos = memory_new(sizeof *store->memos);
    if (sqlite3_create_function_v2(store->db, "memo_drop", 2, SQLITE_UTF8, store->memos, memo_drop,
                                   NULL, NULL, free) != SQLITE_OK) {
        store->memos = NULL;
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

bool memo_recall(const struct store *store, enum memo_kind kind, int64_t id, void *value)
{
    const struct memo *memo = store->memos ? *slot_of(store->memos, kind, id) : NULL;
    if (!memo || memo->id != id || store_error(store))
        return false;
    memcpy(value, memo->value, memo->size);
    return true;
}

void memo_keep(struct store *store, enum memo_kind kind, int64_t id, const void *value, size_t size)
{
    if (!store->memos || store_error(store))
        return;
    struct memo *memo = memory_new(sizeof *memo + size);
    *memo = (struct memo){.id = id, .size = size};
    memcpy(memo->value, value, size);
    struct memo **slot = slot_of(store->memos, kind, id);
    slot_empty(slot);
    *slot = memo;
}

void memos_forget(struct store *store)
{
    for (int kind = 0; store->memos && kind < MEMO_KIND_COUNT; kind++)
        for (int id = 0; id < SLOTS; id++)
            slot_empty(slot_of(store->memos, kind, id));
}
