/* What the writer remembers of the rows that every reading needs, for this folder alone.
 *
 * - An entry is only ever what its query would find. Triggers drop it when one of its rows changes,
 *   whichever statement does that, and a transaction that is undone drops them all.
 * - A cuff's row changes with every reading, so a trigger would leave nothing to recall. Only
 *   store_cuff_save may change that table, and it keeps what it wrote.
 * - So nothing is written here and nothing need be warmed up. A reader remembers nothing. */
#pragma once

#include <stddef.h>

#include "daemon/store/store.h"

enum cache_kind {
    CACHE_PATIENT,    /* by patient */
    CACHE_MONITORING, /* by patient */
    CACHE_CONDITIONS, /* by patient: those that are active */
    CACHE_ASSIGNMENT, /* by cuff: its last */
    CACHE_CUFF,       /* by a hash of its device id */
    CACHE_KIND_COUNT
};

/* For the writer, once the schema is the latest. */
void cache_start(struct store *store);

/* Fills in `value` and returns true, if it is remembered. */
bool cache_recall(const struct store *store, enum cache_kind kind, int64_t id, void *value,
                  size_t size);

/* Keeps a copy of what a query has just found, or would now find. */
void cache_keep(struct store *store, enum cache_kind kind, int64_t id, const void *value,
                size_t size);

void cache_forget(struct store *store);
