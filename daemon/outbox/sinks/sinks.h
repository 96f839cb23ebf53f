/* Sinks copy readings to other systems. Each follows the database on a thread of its own, so intake
 * and alarms know nothing of them. The loop only stores how far each pass came: delivery is at
 * least once, and a crash repeats no more than a pass. */
#pragma once

#include <systemd/sd-event.h>

#include "daemon/outbox/sinks/settings.h"
#include "daemon/station/station.h"

struct sinks;

/* NULL on failure. The arguments must outlive the sinks. */
struct sinks *sinks_start(sd_event *loop, struct station *station,
                          const struct sinks_settings *settings, struct problem *problem);

/* Waits some two seconds at most for what is being sent. Takes NULL. */
void sinks_stop(struct sinks *sinks);
