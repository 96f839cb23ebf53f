/* The life of one request, as libmicrohttpd's callbacks. */
#pragma once

#include <microhttpd.h>
#include <sys/queue.h>

#include "daemon/base/clock.h"
#include "daemon/http/request.h"

/* Makes the request, which is the `state` of the other two. `context` is the `struct http`. */
void *exchange_begin(void *context, const char *target, struct MHD_Connection *connection);

/* Called for the headers, for each piece of the body, at its end, and again after a deferral. */
enum MHD_Result exchange_continue(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *piece, size_t *size, void **state);

void exchange_end(void *deadlines, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode why);

/* Cuts off a client that takes too long to send its request. libmicrohttpd's own timeout starts
 * again at each byte, so a slow trickle would hold a connection for ever.
 * It starts with all but the list filled in. */
struct deadlines {
    const struct clock *clock;
    int64_t timeout;
    LIST_HEAD(, deadline) all;
};

/* For MHD_OPTION_NOTIFY_CONNECTION. A new connection has one timeout to send its first request. */
void deadlines_on_connection(void *deadlines, struct MHD_Connection *connection, void **deadline,
                             enum MHD_ConnectionNotificationCode code);

void deadlines_enforce(struct deadlines *deadlines);
