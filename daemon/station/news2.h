/* Keeps a patient's news2 alarm, and the scores of their sets of observations, true to their
 * chart. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/ward/observations.h"

/* Does nothing where their NEWS2 alarm is switched off. `reading` has just joined the chart, or is
 * NULL where anything may have changed. */
void station_news2_judge(struct station *station, const struct patient *patient,
                         const struct reading *reading);

/* Closes the alarm, whatever its state. */
void station_news2_end(struct station *station, int64_t patient);

/* Keeps and scores the set that came with a reading which has just been stored. `by` may be "". */
void station_observations_add(struct station *station, const struct patient *patient,
                              const struct reading *reading, const char *by,
                              const int observed[OBSERVATION_COUNT]);

/* Lends the values of a reading that has just joined a chart to the sets nearby that lack them. */
void station_observations_complete(struct station *station, const struct patient *patient,
                                   const struct reading *reading);

/* Scores again the sets that `reading` bears on, once it has joined or left this chart. */
void station_observations_rescore(struct station *station, const struct patient *patient,
                                  const struct reading *reading);

/* Records who was told of a set. The audit trail keeps those who were told before. */
bool station_observations_tell(struct station *station, const struct actor *actor,
                               struct observation_set *set, const char *whom,
                               struct problem *problem);
