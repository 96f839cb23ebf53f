/* Rebuilds a damaged database while the shadow watches the ward, provided that nothing is lost by
 * it. Whether to give up part of the history is for a person to decide, with `cuffd repair`. */
#pragma once

#include "daemon/service/service.h"

struct self_repair;

/* For when the database is known to be damaged, and so no longer changes. */
struct self_repair *self_repair_start(struct service *service);

/* Ends the service's loop with SERVICE_AGAIN once the new database is ready. */
void self_repair_tick(struct self_repair *repair);

/* Call it once the store is closed, with the folder still locked. Returns whether the new database
 * has taken the old one's place. Takes NULL. */
bool self_repair_finish(struct self_repair *repair);
