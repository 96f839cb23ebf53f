/* Figures for whoever watches the station. */
#pragma once

#include "daemon/store/store.h"
#include "daemon/ward/limits.h"

int64_t store_alarms_open_count(struct store *store, enum priority priority);
int64_t store_outbox_depth(struct store *store);

/* The room left on the database's file system; -1 if that cannot be told. */
int64_t store_free_bytes(struct store *store);
