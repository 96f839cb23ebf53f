#include "daemon/base/histogram.h"

#include <assert.h>

int64_t histogram_bound(int bucket)
{
    assert(bucket >= 0 && bucket < HISTOGRAM_BUCKETS);
    return INT64_C(1) << bucket;
}

void histogram_add(struct histogram *histogram, int64_t delay)
{
    for (int bucket = 0; bucket < HISTOGRAM_BUCKETS; bucket++)
        histogram->within[bucket] += delay <= histogram_bound(bucket);
    histogram->count++;
    histogram->sum += delay;
}
