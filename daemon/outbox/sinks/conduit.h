/* A sink's way to its receiver, through libcurl. Its calls block, so it belongs to the sink's own
 * thread; only conduit_interrupt() is for another. */
#pragma once

#include <stdatomic.h>

#include "daemon/base/clock.h"
#include "daemon/outbox/sinks/settings.h"
#include "daemon/store/sinks.h"

struct conduit {
    const struct sink_settings *settings;
    const struct clock *clock;
    int64_t station;
    _Atomic int64_t interrupted; /* when, by the steady clock, or 0 */

    CURL *curl; /* NULL while it is closed */
    char error[SINK_ERROR_SIZE];
    bool unsure;         /* the last shipment may have arrived, whatever the outcome */
    int64_t retry_after; /* how long the receiver asked to be left alone, or 0 */
};

/* Makes `conduit->curl`, with what every kind needs set. */
void conduit_open(struct conduit *conduit);
void conduit_close(struct conduit *conduit);

/* Runs the transfer. */
bool conduit_perform(struct conduit *conduit);

/* Sets `conduit->error`, and returns false. */
bool conduit_fail(struct conduit *conduit, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Has any wait end soon. What is under way gets a moment, so that it need not be sent twice. */
void conduit_interrupt(struct conduit *conduit);
bool conduit_must_give_up(const struct conduit *conduit);
