/* The analysis's working memory. It is public only so that callers can hold it without a heap.
 *
 * Whatever the sampling rate, the work is done in ticks of 20 ms. Pressures are kept in steps of
 * 0.02 mmHg and heights in steps of 0.001 mmHg, so that each fits in 16 bits. */
#pragma once

#include "proto/waveform/nibp/types.h"

#include <stdint.h>

enum {
    NIBP_TICK_HZ = 50,
    NIBP_PRESSURE_STEPS = 50,
    NIBP_HEIGHT_STEPS = 1000,
    NIBP_TAPS = 11,
    NIBP_WINDOW = 91,
    NIBP_UPSTROKES_MAX = 384,
    NIBP_ENVELOPE_POINTS = 96,
};

/* Turns samples into ticks. Each array holds the cuff pressure, then the channel with the pulses.
 */
struct nibp_resampler {
    float last[2], area[2];
    float filled; /* the part of this tick that samples have covered */
    bool has_last, missing;
};

struct nibp_mark {
    float pressure;
    uint16_t tick;
};

struct nibp_phases {
    enum nibp_phase phase;
    bool started;
    float smooth;
    struct nibp_mark start, top, bottom; /* the inflation's two ends, and the lowest since */
    uint16_t rising, falling;            /* for how many ticks in a row */
};

/* A sharp rise of the pressure above its ramp: a beat, or something that looks like one. */
struct nibp_upstroke {
    uint16_t tick;
    int16_t pressure;
    uint16_t height;
    int16_t drift; /* the ramp's slope, in height steps a tick */
    uint8_t width; /* height over steepest slope, in tenths of a tick */
    uint8_t dip;   /* the steepest fall just before it, in percent of its steepest slope */
    uint8_t verdict : 3;
    bool spoilt : 1;    /* beside missing samples, a glitch or saturation */
    bool saturated : 1; /* the first since the second channel was saturated */
    bool failed : 1;    /* the review's present test */
};

struct nibp_detector {
    float recent[2][NIBP_TAPS];
    float level;
    uint8_t known;           /* ticks in `recent` since the last missing one */
    bool saturated;          /* at some time in this tick */
    uint16_t recovered_tick; /* when the last saturation ended, until an upstroke has reported it */
    int16_t slopes[NIBP_WINDOW], pressures[NIBP_WINDOW]; /* oldest first */
};

struct nibp_tracker {
    struct nibp_period {
        uint16_t ticks, repeats;
    } periods[2];
    uint16_t last_tick, last_height, good_height;
    uint8_t skip;
};

struct nibp_envelope {
    float first, step; /* the pressure at heights[0], and from each to the next */
    uint16_t heights[NIBP_ENVELOPE_POINTS];
    int count, peak;
};

struct nibp {
    struct nibp_settings settings;
    uint16_t tick;
    struct nibp_resampler resampler;
    struct nibp_phases phases;
    struct nibp_detector detector;
    struct nibp_tracker tracker;
    struct nibp_envelope envelope;
    int settled, count; /* upstrokes beyond `settled` hold only until the next tick */
    struct nibp_upstroke upstrokes[NIBP_UPSTROKES_MAX];
};
