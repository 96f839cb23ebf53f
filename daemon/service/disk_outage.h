/* Watches the disk, and keeps the ward in sight while it cannot be written.
 *
 * From a failed write until the next good one, a shadow station takes the real one's place for
 * screens and destinations. The real one acknowledges nothing meanwhile, so afterwards it gets the
 * same readings from the broker and the nodes, and judges them for the record. */
#pragma once

#include "daemon/service/service.h"

struct outage;

/* The service's other parts must have started. */
struct outage *outage_start(struct service *service);

/* Call it after each of the station's ticks. */
void outage_tick(struct outage *outage);

/* Before the other parts stop. Takes NULL. */
void outage_stop(struct outage *outage);
