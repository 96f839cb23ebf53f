/* Keeps a patient's news2 alarm true to their chart. */
#pragma once

#include "daemon/station/station.h"

/* Does nothing where their NEWS2 alarm is switched off. `reading` has just joined the chart, or is
 * NULL where anything may have changed. */
void station_news2_judge(struct station *station, const struct patient *patient,
                         const struct reading *reading);

/* Closes the alarm, whatever its state. */
void station_news2_end(struct station *station, int64_t patient);
