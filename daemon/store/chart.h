/* A patient's chart: the readings of this stay that bear on alarms and on the board. Voided and
 * imported readings are not on it. */
#pragma once

#include "daemon/store/store.h"
#include "daemon/ward/causes.h"

typedef bool chart_visitor(void *context, const struct chart_entry *entry);

/* Visits the entries measured at `time` or before, newest first, while `visit` returns true. */
void store_chart_walk(struct store *store, const struct patient *patient, int64_t time,
                      chart_visitor *visit, void *context);

/* Visits those measured from `from` until before `to`, oldest first. */
void store_chart_replay(struct store *store, const struct patient *patient, int64_t from,
                        int64_t to, chart_visitor *visit, void *context);

/* Visits the last 64 of those that are marked `unproved`, the last to arrive first. */
void store_chart_walk_unproved(struct store *store, const struct patient *patient,
                               chart_visitor *visit, void *context);

/* The newest entry that has a vital. The three pressures share one: the newest with any of them. */
struct newest {
    int64_t reading;
    struct moment measured;
};

bool store_newest_load(struct store *store, int64_t patient, enum vital vital,
                       struct newest *newest);

/* Makes a reading that has just joined the chart the newest of its vitals, where it is. */
void store_newest_offer(struct store *store, const struct reading *reading, struct moment now);

/* Finds the newest again wherever it was `reading`, which has left the chart. */
void store_newest_withdraw(struct store *store, const struct patient *patient, int64_t reading,
                           struct moment now);

/* For the start of a new stay. */
void store_newest_forget(struct store *store, int64_t patient);
