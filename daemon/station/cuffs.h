/* Hearing from cuffs. */
#pragma once

#include "daemon/station/intake.h"

/* Saves a cuff from which a live message has just come. */
void station_cuff_heard(struct station *station, struct cuff *cuff);

/* Takes a message of the `status` topic. */
void station_take_status(struct station *station, const struct arrival *arrival);
