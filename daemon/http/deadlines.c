#include "daemon/http/deadlines.h"

#include <stdlib.h>

#include "daemon/base/memory.h"

struct deadline {
    LIST_ENTRY(deadline) link;
    int socket;
    int64_t due; /* steady */
};

void deadlines_on_connection(void *deadlines, struct MHD_Connection *connection, void **deadline,
                             enum MHD_ConnectionNotificationCode code)
{
    struct deadlines *owner = deadlines;
    struct deadline *own = *deadline;
    if (code == MHD_CONNECTION_NOTIFY_CLOSED) {
        LIST_REMOVE(own, link);
        free(own);
        return;
    }
    *deadline = own = memory_new(sizeof *own);
    own->socket =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    LIST_INSERT_HEAD(&owner->all, own, link);
    deadline_set(owner, connection, 1);
}

void deadline_set(const struct deadlines *deadlines, struct MHD_Connection *connection,
                  int timeouts)
{
    struct deadline *own =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    own->due =
        timeouts ? clock_now(deadlines->clock).steady + timeouts * deadlines->timeout : INT64_MAX;
}

void deadlines_enforce(struct deadlines *deadlines)
{
    int64_t now = clock_now(deadlines->clock).steady;
    struct deadline *deadline;
    LIST_FOREACH (deadline, &deadlines->all, link)
        if (now > deadline->due)
            shutdown(deadline->socket, SHUT_RDWR);
}
