/* Deleting what is old, and erasing patients. Each call does a bounded piece of the work. */
#pragma once

#include "daemon/store/store.h"

/* Deletes up to `most` of the oldest payloads, if they were received before `time`. */
void store_payloads_delete_before(struct store *store, int64_t time, int64_t most);

/* Looks at the `most` readings that follow the id `after`, and deletes those received before
 * `time`, unless their patient is admitted, or they wait to be assigned or for a sink. Returns the
 * id to go on from, or 0 once none is that old. */
int64_t store_readings_delete_before(struct store *store, int64_t time, int64_t after,
                                     int64_t most);

/* A reading of the patient's that a sink has yet to withdraw from another's record, or 0. */
int64_t store_erasure_obstacle(struct store *store, int64_t patient);

/* Removes at once what tells who a patient is, and puts them in line for store_erasure_advance().
 * Returns how many parked changes went with that. */
int64_t store_erasure_begin(struct store *store, int64_t patient);

/* A patient who is in that line, or 0. */
int64_t store_erasure_next(struct store *store);

/* Returns true once nothing is left of the patient. */
bool store_erasure_advance(struct store *store, int64_t patient);
