/* What nurses observe, and the rest of what NEWS2 is worked out from. */
#pragma once

#include "daemon/store/store.h"
#include "daemon/ward/patients.h"
#include "daemon/ward/readings.h"

/* Keeps those that are given, with the patient and time of `reading`, whose id may be 0. */
void store_observations_add(struct store *store, const struct reading *reading,
                            const int observed[OBSERVATION_COUNT]);

/* Gives those that came with `reading` to its present patient. */
void store_observations_move(struct store *store, const struct reading *reading);

/* From this stay's chart. A patient whom NEWS2 does not suit has none. */
struct news2_inputs store_news2_inputs(struct store *store, const struct patient *patient,
                                       int64_t now);

/* The same as they stood at an earlier time. */
struct news2_inputs store_news2_inputs_at(struct store *store, const struct patient *patient,
                                          int64_t time);
