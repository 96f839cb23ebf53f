/* Keeps a patient's news2 alarm true to their chart. */
#pragma once

#include "daemon/station/station.h"

/* Does nothing unless their NEWS2 alarm is switched on. `reading` is what has changed, or 0. */
void station_news2_judge(struct station *station, const struct patient *patient, int64_t reading);

/* Closes the alarm, whatever its state. */
void station_news2_end(struct station *station, int64_t patient);
