/* A histogram of delays in milliseconds. It starts as {0}. */
#pragma once

#include <stdint.h>

enum { DELAY_BUCKETS = 12 };

struct delays {
    int64_t within[DELAY_BUCKETS]; /* how many were no longer than each bound */
    int64_t count, sum;
};

int64_t delay_bound(int bucket);
void delays_add(struct delays *delays, int64_t delay);
