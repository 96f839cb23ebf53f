/* What the station forgets: old data, and patients whom an administrator erases. Both go in steps
 * small enough to keep no alarm waiting. */
#pragma once

#include "daemon/station/station.h"

/* Takes one step of each kind, and returns whether more may be waiting. */
bool station_retention_advance(struct station *station);

/* Begins to erase a discharged patient. Unless `*finished` is set, the chores do the rest. */
bool station_patient_erase(struct station *station, const struct actor *actor, int64_t id,
                           bool *finished, struct problem *problem);
