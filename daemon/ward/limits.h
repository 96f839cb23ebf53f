/* A patient's limits, and where a value stands against them. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "daemon/base/problem.h"
#include "proto/vital.h"

enum priority { PRIORITY_NONE, PRIORITY_LOW, PRIORITY_MEDIUM, PRIORITY_HIGH };
enum { PRIORITY_COUNT = PRIORITY_HIGH + 1 };
extern const char *const priority_names[PRIORITY_COUNT];

enum profile { PROFILE_ADULT, PROFILE_OBSTETRIC, PROFILE_PAEDIATRIC, PROFILE_NEONATAL };
enum { PROFILE_COUNT = PROFILE_NEONATAL + 1 };
extern const char *const profile_names[PROFILE_COUNT];

enum limit { LIMIT_CRITICAL_LOW, LIMIT_LOW, LIMIT_HIGH, LIMIT_CRITICAL_HIGH };
enum { LIMIT_COUNT = LIMIT_CRITICAL_HIGH + 1 };
extern const char *const limit_names[LIMIT_COUNT];

/* The direction in which a value gets worse. */
enum side { SIDE_LOW = -1, SIDE_HIGH = 1 };

/* In each vital's steps. Zero is off; those that are on rise strictly. */
struct limits {
    int of[VITAL_COUNT][LIMIT_COUNT];
};

struct breach {
    enum priority priority; /* PRIORITY_NONE where there is no breach */
    int value, limit;       /* the limit is the furthest one broken */
    int64_t time;
};

/* In the vital's steps, ends included. */
struct range {
    int least, most;
};

/* The values that can be believed. */
struct range vital_possible(enum vital vital);

/* The built-in example, which a clinician must review. */
struct limits profile_limits(enum profile profile);

/* Sets one limit from a value in the vital's unit. Fails, naming it, on one that cannot be. */
bool limits_set(struct limits *limits, enum vital vital, enum limit limit, double value,
                struct problem *problem);

/* Fails, naming the pair, unless each vital's limits rise. */
bool limits_check(const struct limits *limits, struct problem *problem);

/* How far inside a limit a value must come to count as safe. */
int vital_margin(enum vital vital);

/* What `value` breaks on one side. The caller fills in the time. */
struct breach limits_breach(const struct limits *limits, enum vital vital, enum side side,
                            int value);

/* Whether `value` is inside that side's nearest limit by `margin` or more, or there is none. */
bool limits_inside(const struct limits *limits, enum vital vital, enum side side, int value,
                   int margin);

/* The highest priority of any breach by `values`. */
enum priority limits_worst(const struct limits *limits, const int values[VITAL_COUNT]);

enum priority priority_higher(enum priority a, enum priority b);
