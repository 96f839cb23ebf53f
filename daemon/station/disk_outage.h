/* The `storage` alarm, and the shadow: a station in memory that judges readings while the real one
 * cannot write. Only its sessions and audit entries are kept, and it promises nothing to any cuff.
 */
#pragma once

#include "daemon/station/station.h"

/* Seeds a shadow through `reader`, a connection to the station's database. NULL on failure. */
struct station *shadow_open(const struct station *station, struct store *reader,
                            struct problem *problem);

/* Raises the shadow's `storage` alarm for the station's fault, and runs the timers that still make
 * sense. With no fault, it ends the alarm. */
void shadow_tick(struct station *shadow, const char *fault);

/* Leaves a closed `storage` alarm in the history of a station that can write again, and hands it
 * what is kept of the shadow, which may be NULL. */
void station_outage_record(struct station *station, struct station *shadow, struct moment since,
                           const char *fault);

/* Takes NULL. */
void shadow_close(struct station *shadow);
