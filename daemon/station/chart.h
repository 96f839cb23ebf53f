/* Keeps a patient's limit alarms and check_patient true to their chart. */
#pragma once

#include "daemon/station/station.h"

/* Puts a reading that has just been stored on the patient's chart, and judges it. Returns all the
 * events of their limit alarms. */
unsigned station_chart_add(struct station *station, const struct patient *patient,
                           const struct reading *reading);

/* Works out every cause again, after a correction or a change of limits. */
void station_chart_recheck(struct station *station, const struct patient *patient);

/* The same after `reading` has turned out not to be this patient's. What it alone had raised does
 * not stay latched. */
void station_chart_remove(struct station *station, const struct patient *patient,
                          const struct reading *reading);
