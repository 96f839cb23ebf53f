#include "daemon/ward/limits.h"

#include <assert.h>
#include <math.h>
#include <string.h>

const char *const priority_names[] = {NULL, "low", "medium", "high"};
const char *const profile_names[] = {"adult", "obstetric", "paediatric", "neonatal"};
const char *const limit_names[] = {"critical_low", "low", "high", "critical_high"};

/* In each vital's steps. */
/* clang-format off */
static const struct {
    struct range possible;
    int margin;
    int limits[PROFILE_COUNT][LIMIT_COUNT];
} clinical_rows[] = {
    /*               possible margin  adult                 obstetric
                                      paediatric            neonatal */
    [VITAL_SYS]   = {{ 25, 300}, 5, {{ 80,  90, 160, 200}, { 80,  90, 150, 159},
                                     { 60,  70, 120, 140}, { 35,  40,  90, 110}}},
    [VITAL_DIA]   = {{ 10, 250}, 5, {{  0,  40, 100, 120}, {  0,  40, 100, 109},
                                     {  0,  40,  70,  90}, {  0,  20,  60,  75}}},
    [VITAL_MAP]   = {{ 15, 280}, 5, {{ 55,  65,   0,   0}, { 55,  65,   0,   0},
                                     { 40,  50,   0,   0}, { 20,  24,   0,   0}}},
    [VITAL_PULSE] = {{ 20, 300}, 5, {{ 40,  50, 120, 140}, { 40,  50, 120, 140},
                                     { 60,  75, 160, 190}, { 80, 100, 200, 220}}},
    [VITAL_SPO2]  = {{ 30, 100}, 1, {{ 85,  90,   0,   0}, { 90,  95,   0,   0},
                                     { 85,  90,   0,   0}, { 80,  90,   0,   0}}},
    [VITAL_TEMP]  = {{250, 450}, 2, {{330, 350, 385, 400}, {330, 350, 380, 400},
                                     {330, 350, 385, 400}, {350, 365, 375, 390}}},
    [VITAL_RESP]  = {{  1, 150}, 1, {{  6,   8,  25,  35}, {  6,  10,  25,  30},
                                     {  8,  12,  40,  60}, { 20,  30,  70, 100}}},
};
/* clang-format on */
EVERY_VITAL_IS_IN(clinical_rows);

struct range vital_possible(enum vital vital)
{
    return clinical_rows[vital].possible;
}

int vital_margin(enum vital vital)
{
    return clinical_rows[vital].margin;
}

struct limits profile_limits(enum profile profile)
{
    struct limits limits;
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        memcpy(limits.of[vital], clinical_rows[vital].limits[profile], sizeof limits.of[vital]);
    return limits;
}

bool limits_set(struct limits *limits, enum vital vital, enum limit limit, double value,
                struct problem *problem)
{
    struct range possible = vital_possible(vital);
    int unit = vital_steps(vital);
    double steps = round(value * unit);
    if (!(steps >= possible.least && steps <= possible.most) || fabs(value * unit - steps) > 1e-6)
        return problem_set(problem, PROBLEM_INVALID, "%s.%s must be from %d to %d, in steps of %g",
                           vital_name(vital), limit_names[limit], possible.least / unit,
                           possible.most / unit, 1.0 / unit);
    assert(steps > 0); /* zero would switch the limit off */
    limits->of[vital][limit] = (int)steps;
    return true;
}

bool limits_check(const struct limits *limits, struct problem *problem)
{
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        const int *row = limits->of[vital];
        double unit = vital_steps(vital);
        for (int upper = 1; upper < LIMIT_COUNT; upper++)
            for (int lower = upper - 1; lower >= 0; lower--)
                if (row[upper] && row[upper] <= row[lower])
                    return problem_set(problem, PROBLEM_INVALID,
                                       "%s.%s (%g) must be below %s.%s (%g)", vital_name(vital),
                                       limit_names[lower], row[lower] / unit, vital_name(vital),
                                       limit_names[upper], row[upper] / unit);
    }
    return true;
}

static int ordinary_limit(const struct limits *limits, enum vital vital, enum side side)
{
    return limits->of[vital][side == SIDE_LOW ? LIMIT_LOW : LIMIT_HIGH];
}

static int critical_limit(const struct limits *limits, enum vital vital, enum side side)
{
    return limits->of[vital][side == SIDE_LOW ? LIMIT_CRITICAL_LOW : LIMIT_CRITICAL_HIGH];
}

static bool is_beyond(int value, int limit, enum side side)
{
    return value && limit && (value - limit) * side > 0;
}

struct breach limits_breach(const struct limits *limits, enum vital vital, enum side side,
                            int value)
{
    int critical = critical_limit(limits, vital, side);
    int ordinary = ordinary_limit(limits, vital, side);
    if (is_beyond(value, critical, side))
        return (struct breach){.priority = PRIORITY_HIGH, .value = value, .limit = critical};
    if (is_beyond(value, ordinary, side))
        return (struct breach){.priority = PRIORITY_MEDIUM, .value = value, .limit = ordinary};
    return (struct breach){0};
}

bool limits_inside(const struct limits *limits, enum vital vital, enum side side, int value,
                   int margin)
{
    assert(margin >= 0); /* or a value beyond a limit could count as safe */
    int nearest = ordinary_limit(limits, vital, side);
    if (!nearest)
        nearest = critical_limit(limits, vital, side);
    return !nearest || (nearest - value) * side >= margin;
}

enum priority limits_worst(const struct limits *limits, const int values[VITAL_COUNT])
{
    enum priority worst = PRIORITY_NONE;
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        int value = values[vital];
        worst = priority_higher(worst, limits_breach(limits, vital, SIDE_LOW, value).priority);
        worst = priority_higher(worst, limits_breach(limits, vital, SIDE_HIGH, value).priority);
    }
    return worst;
}

enum priority priority_higher(enum priority a, enum priority b)
{
    return a > b ? a : b;
}
