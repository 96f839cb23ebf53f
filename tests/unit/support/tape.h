/* One recorded trace, which a test may spoil, and the cuff analysis that it is played to. */
#pragma once

#include "proto/waveform/arm.h"
#include "proto/waveform/nibp.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* A rate of 0 below stands for RATE. */
enum { RATE = 100, CAPACITY = 180 * SIGNAL_RATE_MAX };

extern struct tape {
    float samples[CAPACITY];
    size_t count;
    struct nibp nibp;
} tape;

#define assert_near(value, truth, tolerance) \
    assert_float_equal((float)(value), (float)(truth), tolerance)
void assert_reads(struct nibp_result result, float sys, float dia);

void tape_record(struct arm_settings arm, struct arm_recording recording);
/* 120/80: at the top of 153 mmHg after 8.6 s, then down at 3 mmHg/s. */
void tape_record_ordinary(void);
/* The sample at which the deflation first passes this pressure. */
size_t tape_passing(float mmhg);

/* Begins an analysis, and gives it some of the samples, or a straight line. */
void tape_start(struct nibp_settings settings);
void tape_feed(size_t from, size_t to);
void tape_ramp(float from, float to, float seconds);

/* Analyses all of it. */
struct nibp_result tape_measure_with(struct nibp_settings settings);
struct nibp_result tape_measure(void);

/* How many beats between these times got that verdict. */
int tape_beats_judged(enum nibp_verdict verdict, float from_s, float to_s);
