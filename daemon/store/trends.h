/* A patient's values over time. A reading counts if it has a value and is neither rejected nor
 * voided, whatever its source and whichever stay it is from. */
#pragma once

#include "daemon/store/store.h"
#include "daemon/ward/trends.h"

/* Visitors return false to hear no more. */
typedef bool values_visitor(void *context, int64_t time, const int values[VITAL_COUNT]);
typedef bool bucket_visitor(void *context, int64_t start, const struct tally *tally);

/* Visits the readings that count, oldest first. False if the visitor stopped it. */
bool store_values_walk(struct store *store, int64_t patient, struct period period,
                       values_visitor *visit, void *context);

/* From the first to the last of them; 0 if there are none. */
int64_t store_values_duration(struct store *store, int64_t patient, struct period period);

/* Visits the buckets that are not empty, oldest first. False if the visitor stopped it. */
bool store_trend_walk(struct store *store, int64_t patient, struct period period,
                      const struct bucket_size *size, bucket_visitor *visit, void *context);

/* Takes one small step to bring the daily tallies up to date, and returns whether there was one to
 * take. Trends are right without it, but slower. */
bool store_trends_advance(struct store *store);
