/* Feeds a shadow station without taking anything from the broker.
 *
 * A second link listens at QoS 0, with no session. It cannot hear what came before it, such as the
 * very reading whose write failed. So a mute link looks into the station's own session, and reads
 * as much of what waits there as the broker will send unacknowledged. Where no second link can be
 * had, that look lasts for the whole outage. */
#pragma once

#include <systemd/sd-event.h>

#include "daemon/mqtt/broker.h"

struct outage_link;

/* `broker` is that of the real `station`. The shadow's alarm events are published; its receipts and
 * commands are not. */
struct outage_link *outage_link_start(sd_event *loop, const struct station *station,
                                      struct station *shadow,
                                      const struct broker_settings *settings,
                                      struct broker *broker);

/* Takes NULL. The shadow may go on. */
void outage_link_stop(struct outage_link *outage);
