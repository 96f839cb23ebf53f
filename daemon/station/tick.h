/* A second passes. */
#pragma once

#include "daemon/station/station.h"

#define TICK_EVERY SECOND_MS

/* Runs every timer, in a transaction of its own. */
void station_tick(struct station *station);
