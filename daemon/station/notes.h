/* Notes on a patient. A note may name anybody, so its words go to the store and nowhere else: not
 * into the audit trail, which a disk outage copies to the log, and not into an event. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/store/notes.h"

/* Fails unless the patient is admitted and `text` says something. */
bool station_note_add(struct station *station, const struct actor *actor, int64_t patient,
                      const char *text, struct patient_note *note, struct problem *problem);

/* Puts what was given with an acknowledgement on the alarm's patient, if it has one. It is kept
 * even where someone else acknowledged first, but only once if the request is repeated. */
void station_note_on_alarm(struct station *station, const struct actor *actor,
                           const struct alarm *alarm, const char *text);

/* Strikes a note out, as when it is on the wrong patient. A repeat changes nothing. */
bool station_note_void(struct station *station, const struct actor *actor, int64_t id,
                       const char *reason, struct patient_note *note, struct problem *problem);
