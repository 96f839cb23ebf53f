/* The station's side of MQTT: all that has arrived goes into one transaction, and its events go
 * out. */
#pragma once

#include <systemd/sd-event.h>

#include "daemon/mqtt/link.h"
#include "daemon/mqtt/settings.h"
#include "daemon/station/station.h"

struct broker;

/* Returns at once, and keeps trying for as long as the broker is not there. */
struct broker *broker_start(sd_event *loop, struct station *station,
                            const struct broker_settings *settings);

/* That of the station's session. */
const char *broker_client_id(const struct broker *broker);

/* The broker has turned out not to have the station's session. That is put on record once the
 * station can write. Returns the steady time up to which nothing is missing; or 0 if there never
 * was a session. */
int64_t broker_session_forgotten(struct broker *broker);

/* Call it after each of the station's ticks. */
void broker_tick(struct broker *broker);

/* Takes NULL. The station must not commit again afterwards. */
void broker_stop(struct broker *broker);
