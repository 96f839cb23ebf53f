/* What the station asks of cuffs. Every command expires, and none is retained, so that a cuff never
 * inflates on an old one. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/ward/readings.h"

enum command_kind { COMMAND_MEASURE, COMMAND_STOP, COMMAND_SCHEDULE };

struct command {
    enum command_kind kind;
    char device[DEVICE_MAX + 1];
    int interval_min;            /* of a schedule; 0 cancels */
    char id[COMMAND_ID_MAX + 1]; /* given when it is sent */
};

/* Sends a person's `measure` or `stop`, unless the cuff is unknown or must not be started. */
bool station_command(struct station *station, const struct actor *actor, struct command *command,
                     struct problem *problem);

/* Sends a cuff its interval, unless that is what it was last sent; and saves it if so. */
void station_schedule(struct station *station, struct cuff *cuff, int interval_min);

/* Plans one repeat, if a reading that has just come from a worn cuff calls for it. `events` are
 * those that it caused. */
void station_repeat_consider(struct station *station, const struct reading *reading,
                             unsigned events);

/* Asks for the repeats that are due. */
void station_repeats_tick(struct station *station);
