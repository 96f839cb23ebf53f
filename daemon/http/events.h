/* The screens that watch the ward, and what they are told.
 *
 * A screen starts to gather events before its first view of the state is taken, so it misses
 * nothing; it may see a change that the view already holds. Alarms go out at once. Tiles are
 * gathered for a moment and drawn a few at a time, so that a flood of readings costs little. */
#pragma once

#include "daemon/http/request.h"

struct events;

struct events *events_start(sd_event *loop, struct http *http);

/* The handler of GET /events. */
bool events_watch(struct request *request);

/* Sends each screen a heartbeat, by which it knows that the station is alive and what time it is.
 */
void events_tick(struct events *events);

/* Shows the screens a shadow station; or, with NULL, has them load the real state afresh. */
void events_follow_shadow(struct events *events, struct station *shadow);

void events_end_all(struct events *events);

/* Takes NULL. */
void events_free(struct events *events);
