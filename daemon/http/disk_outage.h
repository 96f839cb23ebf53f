/* While the database cannot be written, the open alarms are those of the shadow station
 * (daemon/station/disk_outage.h). These are for the direct routes that show them, and for signing
 * in and out. */
#pragma once

#include "daemon/http/request.h"

/* As request_offload(), but from the shadow if there is one. Returns what a handler returns. */
bool request_view_live(struct request *request, handler *work, handler *then);

/* As request_change(), but in the shadow if there is one. */
bool request_change_live(struct request *request, handler *change);

/* For the loop's own short reads: the shadow's store if there is one, and else a reader. */
struct store *http_live_store(const struct http *http);

/* Whether there is a shadow, and it has the alarm that the request names. */
bool request_alarm_is_shadowed(const struct request *request);
