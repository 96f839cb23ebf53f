/* Sends what the station has queued.
 *
 * - Each destination has threads of its own, so one that hangs holds up no other. libcurl's
 *   event-loop interface would not do: it can block on a name lookup and on SMTP's goodbye.
 * - A message is marked only after its attempt, so a crash repeats it and never loses it.
 * - While the station cannot write, nothing is sent, since no outcome could be kept. */
#pragma once

#include <systemd/sd-event.h>

#include "daemon/outbox/endpoint.h"
#include "daemon/station/station.h"

struct outbox;

/* `endpoints` has one for each of the station's audiences, and must outlive the outbox. */
struct outbox *outbox_start(sd_event *loop, struct station *station,
                            const struct endpoint *endpoints);

/* Starts no more attempts, and calls off those under way. Returns whether all have ended, so that
 * outbox_close() will not wait. */
bool outbox_recall(struct outbox *outbox);

/* Recalls it and ends its threads, which may commit once more. Takes NULL. */
void outbox_close(struct outbox *outbox);

/* After outbox_close(), once the station will not commit again. Takes NULL. */
void outbox_free(struct outbox *outbox);
