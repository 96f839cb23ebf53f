/* What a trend is made of: buckets of time on the station's calendar, and a tally for each. */
#pragma once

#include <stdint.h>

#include "proto/vital.h"

/* From `start` until, and without, `end`. */
struct period {
    int64_t start, end;
};

/* It starts as {0}. Values are in each vital's steps. */
struct tally {
    int64_t readings;
    struct vital_tally {
        int64_t count, sum;
        int32_t least, most;
    } of[VITAL_COUNT];
};

void tally_add(struct tally *tally, const int values[VITAL_COUNT]);
void tally_merge(struct tally *tally, const struct tally *other);

struct bucket_size {
    const char *name; /* such as "15m" */
    int64_t length;   /* by the wall clock; for a month, at most */
};

/* From the shortest to the longest, ending in {0}. */
extern const struct bucket_size bucket_sizes[];

/* NULL if there is none of that name. */
const struct bucket_size *bucket_size_named(const char *name);

/* The shortest that cuts `duration` into no more than `most` buckets, or else the longest. */
const struct bucket_size *bucket_size_to_suit(int64_t duration, int64_t most);

/* The bucket that holds `time`. Weeks start on Monday. Where the clocks go back, a bucket of up to
 * an hour comes twice, and a longer one is stretched. */
struct period bucket_around(const struct bucket_size *size, int64_t time);
