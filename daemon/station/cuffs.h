/* Cuffs: hearing from them, and putting them on patients and taking them off. */
#pragma once

#include "daemon/station/intake.h"

/* Saves a cuff from which a live message has just come. */
void station_cuff_heard(struct station *station, struct cuff *cuff);

/* Takes a message of the `status` topic. */
void station_take_status(struct station *station, const struct arrival *arrival);

/* Puts `assignment->device` on `assignment->patient` from `assignment->start`, and leaves what was
 * stored there. To take it from another patient needs `move`; whatever it has filed under them
 * since that start is then refiled. */
bool station_cuff_assign(struct station *station, const struct actor *actor,
                         struct assignment *assignment, bool move, struct problem *problem);

bool station_cuff_take_off(struct station *station, const struct actor *actor, int64_t patient,
                           const char *device, struct problem *problem);

/* Takes off all that the patient wears. */
void station_cuffs_take_off(struct station *station, const struct actor *actor, int64_t patient);
