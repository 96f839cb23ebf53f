/* Sends the notifications that the station has queued.
 *
 * - Each destination has threads of its own, so one that hangs holds up no other. libcurl's
 *   event-loop interface would not do: it can block on a name lookup and on SMTP's goodbye.
 * - A message is marked only after its attempt, so a crash repeats it and never loses it.
 * - While the station cannot write, nothing is sent, since no outcome could be kept. */
#pragma once

#include <systemd/sd-event.h>

#include "daemon/outbox/notifications/settings.h"
#include "daemon/station/station.h"

struct notifications;

/* `destinations` has one for each of the station's audiences, and must outlive the result. */
struct notifications *notifications_start(sd_event *loop, struct station *station,
                                          const struct destination *destinations);

/* Starts no more attempts, and calls off those under way. Returns whether all have ended, so that
 * notifications_close() will not wait. */
bool notifications_recall(struct notifications *notifications);

/* Recalls it and ends its threads, which may commit once more. Takes NULL. */
void notifications_close(struct notifications *notifications);

/* After notifications_close(), once the station will not commit again. Takes NULL. */
void notifications_free(struct notifications *notifications);
