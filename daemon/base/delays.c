#include "daemon/base/delays.h"

int64_t delay_bound(int bucket)
{
    return INT64_C(1) << bucket;
}

void delays_add(struct delays *delays, int64_t delay)
{
    for (int bucket = 0; bucket < DELAY_BUCKETS; bucket++)
        delays->within[bucket] += delay <= delay_bound(bucket);
    delays->count++;
    delays->sum += delay;
}
