#include "tests/unit/support/nibp_trial.h"

#include <math.h>
#include <stdlib.h>

enum { RATE = 100, CAPACITY = 180 * RATE };

static float between(unsigned short random[3], double low, double high)
{
    return (float)(low + (high - low) * erand48(random));
}

static struct arm_settings patient(enum trial_kind kind, uint32_t seed, unsigned short random[3])
{
    struct arm_settings arm = arm_defaults();
    arm.seed = seed;
    arm.strength = between(random, 0.5, 1.6);
    if (kind == TRIAL_ORDINARY) {
        arm.sys = between(random, 100, 160);
        arm.dia = arm.sys * between(random, 0.58, 0.7);
        arm.pulse = between(random, 55, 100);
        return arm;
    }
    arm.sys = between(random, 60, 240);
    arm.dia = fminf(140, fmaxf(35, arm.sys * between(random, 0.5, 0.67)));
    arm.pulse = between(random, 35, 200);
    arm.movement = kind == TRIAL_MOVEMENT;
    arm.vibration = kind == TRIAL_VIBRATION;
    arm.rhythm = kind == TRIAL_FIBRILLATION ? ARM_FIBRILLATION : ARM_REGULAR;
    return arm;
}

static struct nibp_result measure(const struct arm_settings *arm, enum arm_sweep sweep,
                                  enum nibp_method method)
{
    static float samples[CAPACITY];
    size_t count = arm_record(arm, &(struct arm_recording){.rate_hz = RATE, .sweep = sweep},
                              samples, CAPACITY);
    struct nibp nibp;
    nibp_start(&nibp, &(struct nibp_settings){.rate_hz = RATE, .method = method});
    for (size_t i = 0; i < count; i++)
        nibp_add(&nibp, samples[i]);
    return nibp_measure(&nibp);
}

/* Welford's update; `count` includes this error. */
static void add_error(struct trial_error *total, int count, double error)
{
    double before = error - total->mean;
    total->mean += before / count;
    if (count > 1)
        total->sd = sqrt((total->sd * total->sd * (count - 2) + before * (error - total->mean)) /
                         (count - 1));
}

struct trial_figures trial_run(enum trial_kind kind, int sweep, enum nibp_method method, int runs)
{
    struct trial_figures figures = {.runs = runs};
    unsigned short random[3] = {1, (unsigned short)kind, (unsigned short)sweep};
    for (int run = 0; run < runs; run++) {
        struct arm_settings arm = patient(kind, (uint32_t)nrand48(random), random);
        struct nibp_result result =
            measure(&arm, sweep == TRIAL_EVERY_SWEEP ? run % 3 : sweep, method);
        if (result.error != NIBP_OK)
            continue;
        double sys = (double)result.sys - arm.sys, dia = (double)result.dia - arm.dia;
        figures.answered++;
        figures.irregular += result.irregular;
        figures.gross += fabs(sys) > 20 || fabs(dia) > 20;
        add_error(&figures.sys, figures.answered, sys);
        add_error(&figures.dia, figures.answered, dia);
        add_error(&figures.map, figures.answered, (double)result.map - arm_map(&arm));
        add_error(&figures.pulse, figures.answered, (double)result.pulse - arm.pulse);
    }
    return figures;
}
