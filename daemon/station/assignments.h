/* Putting cuffs on patients, and taking them off. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/ward/cuffs.h"

/* Puts `assignment->device` on `assignment->patient` from `assignment->start`, and leaves what was
 * stored there. To take it from another patient needs `move`; whatever it has filed under them
 * since that start is then refiled. */
bool station_cuff_assign(struct station *station, const struct actor *actor,
                         struct assignment *assignment, bool move, struct problem *problem);

bool station_cuff_take_off(struct station *station, const struct actor *actor, int64_t patient,
                           const char *device, struct problem *problem);

/* Takes off all that the patient wears. */
void station_cuffs_take_off(struct station *station, const struct actor *actor, int64_t patient);
