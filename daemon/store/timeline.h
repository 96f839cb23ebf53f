/* An alarm's events and its notifications, as one story. */
#pragma once

#include "daemon/store/alarms.h"
#include "daemon/store/deliveries.h"

struct timeline_visitor {
    void (*entry)(void *context, const struct alarm_entry *entry);
    void (*delivery)(void *context, const struct delivery *delivery);
    void *context;
};

/* Visits the latest `most` items, oldest first, and returns how many earlier ones there are. */
int64_t store_timeline(struct store *store, int64_t alarm, int64_t most,
                       const struct timeline_visitor *visitor);
