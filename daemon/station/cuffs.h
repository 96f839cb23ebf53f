/* Hearing from cuffs. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/ward/cuffs.h"

/* Saves a cuff from which a live message has just come. */
void station_cuff_heard(struct station *station, struct cuff *cuff);

/* Takes in what a cuff says of itself. */
void station_cuff_status(struct station *station, const char *device,
                         const struct cuff_status *status, bool retained);
