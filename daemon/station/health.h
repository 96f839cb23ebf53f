/* The station's alarms about itself: whether it can hear its cuffs, has room, and can be heard. */
#pragma once

#include "daemon/station/station.h"

/* The station's own heartbeat has come back through the broker. It needs no transaction. */
void station_heartbeat(struct station *station);

/* The broker has forgotten the station's session, and what waited in it from the steady time
 * `since`. With 0, there was none to forget. */
void station_session_lost(struct station *station, int64_t since);

/* Ends session_lost once someone has acknowledged it. */
void station_session_tick(struct station *station);

/* A screen with sound is watching `ward`; or every ward, for "". */
void station_display_seen(struct station *station, const char *ward);

/* Keeps broker_down, session_lost and no_display true. */
void station_health_tick(struct station *station);

/* Follows how much room is left on the disk, in a transaction of its own. */
void station_space_follow(struct station *station, int64_t free_bytes, int64_t least_bytes);
