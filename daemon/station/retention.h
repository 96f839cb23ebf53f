/* What the station forgets: old data, and patients whom an administrator erases. Both go in steps
 * small enough to keep no alarm waiting. */
#pragma once

#include "daemon/base/settings.h"
#include "daemon/ward/actor.h"

struct station;

enum { KEPT_FOREVER = 0 };

/* For how long each is kept after it has arrived. */
struct retention_settings {
    int64_t waveforms, payloads, readings;
};

void retention_settings_read(struct settings *file, struct retention_settings *settings);

/* Takes one step of each kind, and returns whether more may be waiting. */
bool station_retention_advance(struct station *station);

/* Begins to erase a discharged patient. Unless `*finished` is set, the chores do the rest. */
bool station_patient_erase(struct station *station, const struct actor *actor, int64_t id,
                           bool *finished, struct problem *problem);
