/* The heart rate and rhythm of an ECG strip, or the pulse of a PPG strip, taken a sample at a time.
 * No heap, no libm and no doubles, so that a node can run it. docs/strips.md gives the method. */
#pragma once

#include "proto/signal.h"
#include "proto/waveform/strip_state.h"

#include <stddef.h>

struct strip_settings {
    enum signal_kind signal; /* SIGNAL_ECG in mV, either way up; or SIGNAL_PPG in any unit */
    int rate;                /* Hz, SIGNAL_RATE_MIN to SIGNAL_RATE_MAX */

    /* Optional. Told of each beat, in order and about 3 s after it: its time from the first sample
     * (the QRS complex, or the pulse's upstroke), and whether it stood out from the noise. */
    void (*on_beat)(void *context, uint32_t time_ms, bool distinct);
    void *context;
};

enum strip_refusal {
    STRIP_ANSWERED,
    STRIP_TOO_SHORT,
    STRIP_TOO_COARSE,
    STRIP_FLAT,
    STRIP_PAUSE,
    STRIP_NOISY,
};

struct strip_result {
    enum strip_refusal refusal; /* unless it is STRIP_ANSWERED, the rest is zero */
    int pulse;                  /* a minute */
    bool irregular;
};

/* Its members are private. */
struct strip {
    struct strip_settings settings;
    struct strip_filter filter;
    struct strip_peaks peaks;
    struct strip_rhythm rhythm;
    uint32_t samples;
};

void strip_start(struct strip *strip, const struct strip_settings *settings);

/* Samples past SIGNAL_SECONDS_MAX are ignored. One that is not finite repeats the one before. */
void strip_add(struct strip *strip, float sample);

/* Reports the last beats, and ends the strip. */
struct strip_result strip_finish(struct strip *strip);

/* All three at once, for a whole strip. */
struct strip_result strip_measure(const struct strip_settings *settings, const float *samples,
                                  size_t count);

/* A refusal's word for programs ("no_signal"), and a sentence that a nurse can act on. */
const char *strip_refusal_code(enum strip_refusal refusal);
const char *strip_advice(enum strip_refusal refusal);
