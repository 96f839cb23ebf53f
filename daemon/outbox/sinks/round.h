/* One round of a sink's work, on its own thread: read, send, and note how far it came. */
#pragma once

#include "daemon/outbox/sinks/feed.h"
#include "daemon/outbox/sinks/kind.h"

struct round {
    struct conduit conduit;
    struct feed feed; /* moves only past what was delivered or given up */

    /* How the last round went. */
    enum outcome outcome;
    bool delivered;     /* the receiver took something */
    bool caught_up;     /* there was no more to send */
    struct feed beyond; /* where the feed would be, past the shipment that was not delivered */
    int64_t reading, patient; /* of that shipment's last change */
};

/* Ends at the first failure, or after about a second. No transaction is open while it sends. */
void round_run(struct round *round, struct store *store);
