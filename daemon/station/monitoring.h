/* Watches patients and their cuffs for silence, and keeps each cuff's schedule true.
 *
 * One look at a patient works all of it out afresh, and notes when the next is due; a tick visits
 * only those. An ordinary reading can only move a deadline later, so it needs no look. Anything
 * that could move one earlier, or end an alarm, must call for one. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/ward/cuffs.h"
#include "daemon/ward/quiet.h"
#include "daemon/ward/wards.h"

/* Looks at an admitted patient and the cuffs that they wear. */
void station_monitor_patient(struct station *station, int64_t patient);

/* Looks at a cuff's wearer, or at the cuff alone if it has none. */
void station_monitor_cuff(struct station *station, const char *device);

/* Follows what a cuff's status says of its queue. Only the alarm remembers it. */
void station_monitor_queue(struct station *station, const char *device,
                           const struct cuff_status *status);

/* Ends a cuff's alarms under a patient who no longer wears it; or, for 0, those under nobody. */
void station_monitor_release(struct station *station, const char *device, int64_t patient);

void station_monitoring_tick(struct station *station);

/* Marks an admitted patient away for some minutes; 0 marks them back. */
bool station_patient_away(struct station *station, const struct actor *actor, int64_t patient,
                          int minutes, const char *reason, struct problem *problem);

/* Saves an admitted patient's edited switches. */
bool station_monitoring_update(struct station *station, const struct actor *actor, int64_t id,
                               const struct monitoring *monitoring, struct problem *problem);

/* Puts the cuff back on the patient's interval, until their pressure next becomes critical. */
bool station_close_watch_stop(struct station *station, const struct actor *actor, int64_t patient,
                              struct problem *problem);

/* Saves a ward's choices, and applies them to its patients' cuffs. */
void station_quiet_choose(struct station *station, const struct actor *actor,
                          const struct ward *ward, const struct quiet *quiet);
