/* The statistics of a period's readings. A figure that needs more readings than there are is NaN.
 */
#pragma once

#include "daemon/base/settings.h"
#include "daemon/ward/category.h"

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
