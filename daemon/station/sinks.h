/* What an administrator does about parked changes, and the alarm that calls for one. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/store/sinks.h"

enum sink_pace { SINK_KEEPS_UP, SINK_BEHIND, SINK_STALLED };

/* Raises `sink_failing` unless the sink keeps up and holds nothing parked, and else ends it. */
void station_sink_follow(struct station *station, const struct sink_state *sink,
                         enum sink_pace pace);

bool station_sink_is_alarmed(struct station *station, const struct sink_state *sink);

/* Ends the alarms of sinks that the settings have lost. */
void station_sinks_abandon(struct station *station);

/* Has a sink try all that it holds now. Leaves how many that is in `count`. */
bool station_sink_resend(struct station *station, const struct actor *actor, const char *name,
                         int64_t *count, struct problem *problem);

/* Gives up a parked change; with `whole_patient`, all that its sink holds of its patient. */
bool station_parked_dismiss(struct station *station, const struct actor *actor, int64_t id,
                            bool whole_patient, const char *reason, int64_t *count,
                            struct problem *problem);
