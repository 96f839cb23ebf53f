/* Nurses' sets of observations, and the limits that were in force on their chart. */
#pragma once

#include "daemon/base/ids.h"
#include "daemon/store/store.h"
#include "daemon/ward/observations.h"

/* Adds or replaces it. Its reading must be stored, and a trigger has it follow that. */
void store_observations_save(struct store *store, const struct observation_set *set);

/* The set that hangs on a reading. Where there is none, it is left as {0}. */
bool store_observations_load(struct store *store, int64_t reading, struct observation_set *set);

typedef void observations_visitor(void *context, const struct observation_set *set);

/* Voided ones too. */
void store_observations_list(struct store *store, int64_t patient, struct page *page,
                             observations_visitor *visit, void *context);

/* Those in a period, ends included, that stand and are scored; with `lacking`, only those of the
 * last few that lack one of these parts. */
struct ids store_observations_between(struct store *store, int64_t patient, int64_t from,
                                      int64_t to, unsigned lacking);

/* Fills in what the set's score is made of. Each part that it does not have is the newest from
 * `window` before it, or else a cuff's first from `window` after. Imported history and the ward's
 * own lend each other nothing. */
void store_observations_gather(struct store *store, const struct patient *patient, int64_t window,
                               struct observation_set *set);

/* The newest of this stay whose score is complete. */
bool store_observations_last_complete(struct store *store, const struct patient *patient,
                                      struct observation_set *set);

/* When the next full set is due, or 0. `last` is the last complete one, or NULL. A worrying score
 * since then brings it forward, however incomplete. */
int64_t store_observations_due(struct store *store, const struct patient *patient,
                               const struct observation_set *last);

/* Whether its patient has a set with the same time and observations. */
bool store_observations_have_twin(struct store *store, const struct observation_set *set);

typedef void limits_visitor(void *context, int64_t from, const struct limits *limits);

/* Each state of the patient's limits, oldest first. */
void store_limits_history(struct store *store, int64_t patient, limits_visitor *visit,
                          void *context);
