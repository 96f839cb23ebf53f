/* Pausing a patient's alarm sound and paging. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/ward/pause.h"

/* Pauses all the patient's open alarms, in place of any earlier pause. Leaves it in `pause`. */
bool station_pause(struct station *station, const struct actor *actor, int64_t patient,
                   int64_t minutes, const char *reason, struct pause *pause,
                   struct problem *problem);

/* Ends the patient's pause, if there is one. */
void station_pause_end(struct station *station, const struct actor *actor, int64_t patient);

/* Settles whether an alarm that is about to be saved is paused. */
void station_pause_apply(struct station *station, struct alarm *alarm);

/* Ends the pauses that have run out. */
void station_pauses_tick(struct station *station);
