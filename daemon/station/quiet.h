/* A quieter ward: the end of a confirmation, and watching a patient closely. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/ward/quiet.h"

/* Sounds the breaches that no value has come to confirm or refute. */
void station_quiet_tick(struct station *station);

/* Brings a patient's close watching up to date with their pressure alarms, and returns it. */
struct close_watch station_close_watch_follow(struct station *station,
                                              const struct patient *patient);
