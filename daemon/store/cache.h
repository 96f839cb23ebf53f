/* What the writer remembers of the rows that every reading needs, for this folder alone.
 *
 * - A memo is only ever what its query would find. Triggers drop it when one of its rows changes,
 *   whichever statement does that, and a transaction that is undone drops them all.
 * - So nothing is written here and nothing need be warmed up. A reader remembers nothing. */
#pragma once

#include <stddef.h>

#include "daemon/store/store.h"

enum memo_kind {
    MEMO_PATIENT,    /* by patient */
    MEMO_MONITORING, /* by patient */
    MEMO_CONDITIONS, /* by patient: those that are active */
    MEMO_ASSIGNMENT, /* by cuff: its last */
    MEMO_KIND_COUNT
};

/* For the writer, once the schema is the latest. */
void memos_start(struct store *store);

/* Fills in `value` and returns true, if it is remembered. */
bool memo_recall(const struct store *store, enum memo_kind kind, int64_t id, void *value);

/* Keeps a copy of what a query has just found. */
void memo_keep(struct store *store, enum memo_kind kind, int64_t id, const void *value,
               size_t size);

void memos_forget(struct store *store);
