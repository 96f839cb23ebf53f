/* Finds the moments for the station's chores, and for folding the store's log. */
#pragma once

#include <systemd/sd-event.h>

#include "daemon/station/station.h"

struct chore_timer;

struct chore_timer *chore_timer_start(sd_event *loop, struct station *station);

/* Takes NULL. */
void chore_timer_stop(struct chore_timer *chores);
