/* The pauses in force, at most one for a patient. */
#pragma once

#include "daemon/base/ids.h"
#include "daemon/store/store.h"
#include "daemon/ward/pause.h"

bool store_pause_load(struct store *store, int64_t patient, struct pause *pause);
void store_pause_save(struct store *store, const struct pause *pause);

/* Returns whether there was one. */
bool store_pause_delete(struct store *store, int64_t patient);

/* The patients whose pause has run out by a steady time. */
struct ids store_pauses_over(struct store *store, int64_t steady);
