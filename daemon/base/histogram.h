/* A histogram of delays in milliseconds. It starts as {0}. */
#pragma once

#include <stdint.h>

enum { HISTOGRAM_BUCKETS = 12 };

struct histogram {
    int64_t within[HISTOGRAM_BUCKETS]; /* how many were no longer than each bound */
    int64_t count, sum;
};

int64_t histogram_bound(int bucket);
void histogram_add(struct histogram *histogram, int64_t delay);
