/* What happens by itself as time passes: each second's timers, and the chores. */
#pragma once

#include "daemon/station/station.h"

#define TICK_EVERY SECOND_MS

/* Runs every timer, in a transaction of its own. */
void station_tick(struct station *station);

/* Takes one step of the work that can wait for a quiet moment: expiry, erasure and daily tallies.
 * It is a transaction of its own, small enough to keep no alarm waiting. Returns whether there is
 * more to do now. */
bool station_chores_step(struct station *station);
