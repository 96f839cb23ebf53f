/* A patient's values over time: trends, the statistics of a period, and categories. */
#pragma once

#include <stdint.h>

#include "daemon/base/settings.h"
#include "daemon/ward/limits.h"
#include "proto/vital.h"

/* What a trend is made of: buckets of time on the station's calendar, and a tally for each. */

/* From `start` until, and without, `end`. */
struct period {
    int64_t start, end;
};

/* It starts as {0}. Values are in each vital's steps. Its bytes are stored, so `of` stays last. */
struct tally {
    int64_t readings;
    struct vital_tally {
        int64_t count, sum;
        int32_t least, most;
    } of[VITAL_COUNT];
};

_Static_assert(sizeof(struct tally) == 8 + 24 * VITAL_COUNT, "the layout of a tally is stored");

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

/* The category of an adult's pressure. It describes, and has no part in alarms. */

enum scheme { SCHEME_ACC_AHA, SCHEME_ESC, SCHEME_ESH };
enum { SCHEME_COUNT = SCHEME_ESH + 1 };
extern const char *const scheme_names[SCHEME_COUNT];

struct category {
    const char *name, *label;
    int sys, dia; /* either of these, or more, reaches it */
};

/* The higher of the two pressures' categories. NULL if one is missing, and for any profile but an
 * adult's, since the schemes are not meant for children or pregnancy. */
const struct category *category_of(enum scheme scheme, enum profile profile, int sys, int dia);

/* The statistics of a period's readings. A figure that needs more readings than there are is NaN.
 */

/* A part of every day, in minutes after midnight. It may run through midnight. */
struct hours {
    int start, end;
};

enum { HOURS_SIZE = sizeof "22:00-06:00" };
#define HOURS_EXPECTED "must be two different times such as 22:00-06:00"

bool hours_parse(const char *text, struct hours *hours);
char *hours_format(char text[HOURS_SIZE], struct hours hours);
bool hours_overlap(struct hours a, struct hours b);

/* All the rest of the day. */
struct hours hours_outside(struct hours hours);

struct summary_settings {
    enum scheme scheme;
    struct hours day, night;
};

/* Reads [statistics]. */
void summary_settings_read(struct settings *file, struct summary_settings *settings);

/* One vital's values, in the order of their times. It starts as {0}. */
struct series {
    int64_t count, within_limits;
    int64_t sum, squares, travel; /* travel: the sum of the steps from each value to the next */
    int least, most, last;
};

double series_mean(const struct series *series);

/* The sample's standard deviation, with n - 1. */
double series_deviation(const struct series *series);

/* Average real variability: the mean step from one value to the next. */
double series_variability(const struct series *series);

/* It starts with its first two members set, and the rest zero. */
struct summary {
    struct summary_settings settings;
    const struct limits *limits;

    int64_t readings, within_limits;
    int64_t first, last;
    struct series all[VITAL_COUNT], day[VITAL_COUNT], night[VITAL_COUNT];
};

/* Readings must come in the order of their times. */
void summary_add(struct summary *summary, int64_t time, const int values[VITAL_COUNT]);

/* By how many percent the night's mean is below the day's. */
double summary_dip(const struct summary *summary, enum vital vital);

/* "riser", "non_dipper", "dipper" or "extreme_dipper", by the systolic dip; NULL without one. */
const char *summary_dipping(const struct summary *summary);

/* Whether there are as many readings by day and by night as guidelines ask of such a study. */
bool summary_dipping_is_founded(const struct summary *summary);

/* The category of the mean pressure, or NULL. */
const struct category *summary_category(const struct summary *summary, enum profile profile);
