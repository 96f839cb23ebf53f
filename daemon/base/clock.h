/* The one place that reads the clocks. Everything else is handed a moment. */
#pragma once

#include <stdint.h>

#include "proto/civil.h"

/* One instant by two clocks, both in milliseconds. */
struct moment {
    int64_t wall;   /* UTC, for the record. It jumps when someone sets the clock. */
    int64_t steady; /* for timers. It never jumps, and carries on across a restart. */
};

struct clock {
    int64_t steady_offset;
    const struct moment *simulated; /* where set, the time is whatever this holds */
};

/* Starts steady time at wall time less `skew`, the sum of all the jumps seen by earlier runs. */
void clock_start(struct clock *clock, int64_t skew);

/* Safe on any thread. */
struct moment clock_now(const struct clock *clock);
