/* What a patient's present NEWS2 is worked out from. */
#pragma once

#include "daemon/store/store.h"
#include "daemon/ward/patients.h"
#include "daemon/ward/readings.h"

/* From this stay's chart. A patient whom NEWS2 does not suit has none. */
struct news2_inputs store_news2_inputs(struct store *store, const struct patient *patient,
                                       int64_t now);

/* The same as they stood at an earlier time. */
struct news2_inputs store_news2_inputs_at(struct store *store, const struct patient *patient,
                                          int64_t time);
