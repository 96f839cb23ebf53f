/* Cuts off a client that takes too long to send its request. libmicrohttpd's own timeout starts
 * again at each byte, so a slow trickle would hold a connection for ever. */
#pragma once

#include <microhttpd.h>
#include <sys/queue.h>

#include "daemon/base/clock.h"

/* Starts with all but the list filled in. */
struct deadlines {
    const struct clock *clock;
    int64_t timeout;
    LIST_HEAD(, deadline) all;
};

/* For MHD_OPTION_NOTIFY_CONNECTION. A new connection has one timeout to send its first request. */
void deadlines_on_connection(void *deadlines, struct MHD_Connection *connection, void **deadline,
                             enum MHD_ConnectionNotificationCode code);

/* Gives the connection so many timeouts from now; 0 for as long as it likes. */
void deadline_set(const struct deadlines *deadlines, struct MHD_Connection *connection,
                  int timeouts);

void deadlines_enforce(struct deadlines *deadlines);
