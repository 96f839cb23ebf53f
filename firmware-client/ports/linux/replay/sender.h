/* Carries out a plan: each message at its time, and again until it is confirmed. */
#pragma once

#include "firmware-client/ports/linux/broker.h"
#include "firmware-client/ports/linux/replay/plan.h"

struct sender_settings {
    const struct broker_settings *broker;
    int64_t origin;      /* host_ticks() at the plan's `now` */
    int64_t patience_ms; /* how long to go on with nothing confirmed */
    bool quiet;          /* no progress on stderr */
};

/* Returns how many of the plan's counted messages were confirmed. If that is not all of them, it
 * has complained. */
size_t sender_run(const struct plan *plan, struct sender_settings settings);
