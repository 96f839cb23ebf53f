/* Finding readings by what they hold. */
#pragma once

#include "daemon/store/readings.h"

/* How far a reading is believed, as bits. A voided one is only that. */
enum { STANDING_ACCEPTED = 1 << 0, STANDING_SUSPECT = 1 << 1, STANDING_VOIDED = 1 << 2 };

struct reading_filter {
    int64_t patient;
    unsigned vitals;    /* it has a value for at least one of these */
    unsigned standings; /* and one of these */
};

/* Rejected readings are never found. */
void store_readings_search(struct store *store, const struct reading_filter *filter,
                           struct page *page, reading_visitor *visit, void *context);
