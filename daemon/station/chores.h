/* Work that can wait for a quiet moment: expiry, erasure and daily tallies.
 * It goes in steps small enough to keep no alarm waiting. */
#pragma once

#include "daemon/station/station.h"

/* Takes one step, in a transaction of its own. Returns whether there is more to do now. */
bool station_chores_step(struct station *station);
