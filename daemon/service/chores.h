/* Finds quiet moments for the station's chores, and for checkpoints of the database's log. */
#pragma once

#include <systemd/sd-event.h>

#include "daemon/station/station.h"

struct chores;

struct chores *chores_start(sd_event *loop, struct station *station);

/* Takes NULL. */
void chores_stop(struct chores *chores);
