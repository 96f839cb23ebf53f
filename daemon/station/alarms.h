/* What is done to any alarm, whatever raised it: saving, acknowledging and pausing it. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/ward/alarms.h"

/* Saves an alarm to which `events` have happened, adds them to its timeline, and announces
 * them. Every change to an alarm passes through here. `reading` is what brought them about, or 0.
 */
void station_alarm_record(struct station *station, struct alarm *alarm, unsigned events,
                          int64_t reading);

/* Raises, changes or, with PRIORITY_NONE, ends a technical alarm. */
void station_alarm_follow(struct station *station, const struct alarm_key *key,
                          enum priority priority, const char *message);

/* Leaves the alarm, as it now is, in `alarm`. Refuses if it has worsened since the revision that
 * was `seen`; 0 stands for whatever it is now. */
bool station_alarm_acknowledge(struct station *station, const struct actor *actor, int64_t id,
                               int64_t seen, const char *note, struct alarm *alarm,
                               struct problem *problem);

/* Brings a patient's open alarms along to their new bed, or closes them if they are discharged. */
void station_alarms_follow_patient(struct station *station, const struct patient *patient);

/* Sounds again those that are still high long after their acknowledgement. */
void station_alarms_remind(struct station *station);

/* Pauses all the patient's open alarms, in place of any earlier pause. Leaves it in `pause`. */
bool station_pause(struct station *station, const struct actor *actor, int64_t patient,
                   int64_t minutes, const char *reason, struct pause *pause,
                   struct problem *problem);

/* Ends the patient's pause, if there is one. */
void station_pause_end(struct station *station, const struct actor *actor, int64_t patient);

/* Ends the pauses that have run out. */
void station_pauses_tick(struct station *station);
