/* History joins a patient's record, a little at a time. It raises and clears no alarm. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/ward/imports.h"

struct import {
    int64_t patient;
    bool dry_run; /* count, and store nothing */
    struct history history;
    size_t done; /* of its readings */
};

/* Stores the next few readings: so few that a live reading does not notice the wait. */
bool station_import_step(struct station *station, const struct actor *actor, struct import *import,
                         struct problem *problem);
