/* Readings that need a person, and the corrections that people make. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/store/readings.h"

/* Gives a reading to `patient`; or, if that is 0, marks it for review because of `doubt`. It is for
 * the caller to store it. */
void station_reading_file(const struct station *station, struct reading *reading, int64_t patient,
                          enum doubt doubt);

/* Keeps a cuff's unassigned_reading alarm true. `arrived` has just joined the list, or is NULL. */
void station_unassigned_follow(struct station *station, const char *device,
                               const struct reading *arrived);

/* What waits for review from a cuff may be of its new `wearer`, and critical by their limits. */
void station_unassigned_reconsider(struct station *station, const char *device,
                                   const struct patient *wearer);

/* Saves a change to a reading, and works out the alarms again for everyone concerned. */
void station_reading_correct(struct station *station, const struct reading *reading,
                             enum correction kind, int64_t former_patient,
                             const struct signature *signature);

/* Each takes a stored reading, and leaves it as it now is. */
bool station_reading_void(struct station *station, const struct actor *actor,
                          struct reading *reading, const char *reason, struct problem *problem);
bool station_reading_assign(struct station *station, const struct actor *actor,
                            struct reading *reading, int64_t patient, struct problem *problem);
bool station_reading_dismiss(struct station *station, const struct actor *actor,
                             struct reading *reading, const char *reason, struct problem *problem);
