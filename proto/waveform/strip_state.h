/* What the stages of a strip remember. It is here only so that callers can allocate it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    STRIP_LOW_PASSES = 4,
    STRIP_HIGH_PASSES = 3,
    STRIP_PEAKS = 36, /* twice the reach of a judgement, at the closest that peaks can be */
};

struct strip_filter {
    float low_gain, high_gain, smooth_gain, background_gain;
    float origin, input;
    float low[STRIP_LOW_PASSES], high[STRIP_HIGH_PASSES];
    float activity;   /* has one hump for each beat */
    float background; /* what a hump must exceed to be distinct */
};

struct strip_peak {
    uint32_t time_ms;
    float height;
    bool distinct;
};

struct strip_peaks {
    struct strip_peak ring[STRIP_PEAKS]; /* by number, modulo STRIP_PEAKS */
    uint32_t found, judged;
    struct strip_peak rising; /* the hump under way; its height is 0 between humps */
    float trough;
    struct strip_peak last_beat;
    float usual_height;
};

struct strip_tally {
    uint32_t intervals, total_ms;
};

struct strip_rhythm {
    uint32_t beats, last_time_ms, last_interval_ms;
    uint32_t distinct_run;       /* how many beats in a row were distinct */
    struct strip_tally distinct; /* intervals between two distinct beats */
    struct strip_tally steady;   /* intervals in long runs, each much like the one before */
    struct strip_tally run;      /* the present run, while it is too short to count */
    uint32_t run_length;
    bool paused;
    uint32_t pairs, uneven_pairs;
};
