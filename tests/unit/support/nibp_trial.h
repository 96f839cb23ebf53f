/* Seeded trials of the cuff analysis on the simulated arm. */
#pragma once

#include "proto/waveform/arm.h"
#include "proto/waveform/nibp.h"

enum trial_kind {
    TRIAL_CLEAN, /* 60/35 to 240/140, pulse 35 to 200; so are all but the last */
    TRIAL_MOVEMENT,
    TRIAL_VIBRATION,
    TRIAL_FIBRILLATION,
    TRIAL_ORDINARY, /* clean, systolic 100 to 160, pulse 55 to 100 */
};

enum { TRIAL_EVERY_SWEEP = -1 };

struct trial_error {
    double mean, sd;
};

struct trial_figures {
    int runs, answered, irregular;
    int gross; /* answered with sys or dia more than 20 mmHg wrong */
    struct trial_error sys, dia, map, pulse;
};

/* `sweep` is an enum arm_sweep, or TRIAL_EVERY_SWEEP for each in turn. */
struct trial_figures trial_run(enum trial_kind kind, int sweep, enum nibp_method method, int runs);
