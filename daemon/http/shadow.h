/* While the database cannot be written, the open alarms are those of the shadow station
 * (daemon/station/storage.h). These are for the direct routes that show them. */
#pragma once

#include "daemon/http/request.h"

/* As request_offload(), but from the shadow if there is one. Returns what a handler returns. */
bool request_view_live(struct request *request, handler *work, handler *then);

/* Whether there is a shadow, and it has the alarm that the request names. */
bool request_alarm_is_shadowed(const struct request *request);
