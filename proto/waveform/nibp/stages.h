/* The stages of the cuff analysis, for each other's use. As samples arrive: stream.c, detect.c.
 * When a result is wanted: measure.c, review.c, envelope.c, methods.c. */
#pragma once

#include "proto/waveform/nibp.h"

/* A slope in mmHg/s as height steps a tick. */
#define NIBP_SLOPE_STEPS(mmhg_a_second) ((mmhg_a_second)*NIBP_HEIGHT_STEPS / NIBP_TICK_HZ)

/* The artefact filter's two tolerances, in percent. */
enum { NIBP_PERIOD_TOLERANCE = 25, NIBP_HEIGHT_TOLERANCE = 40 };

/* An adult's pulses are too weak below 0.2 mmHg. */
enum { NIBP_LEAST_PEAK = NIBP_HEIGHT_STEPS / 5 };

/* The slowest pulse that is followed: 24 a minute. */
enum { NIBP_PERIOD_MAX = 125 };

/* The upstrokes of one inflation or deflation, and what the review made of them. */
struct nibp_sweep {
    struct nibp_upstroke *begin, *end;
    bool rising;
    int tall;     /* a height that the strongest few beats reach */
    int strong;   /* how many beats come near that */
    int dip;      /* the usual one before a strong beat */
    int period;   /* the usual one, in ticks */
    float pulse;  /* a minute */
    float stride; /* mmHg from one beat to the next */
    bool irregular;
};

struct nibp_pressures {
    float sys, dia, map;
};

/* Takes one tick: the cuff pressure and the channel with the pulses, or NULL if it is missing.
 * Returns true with an upstroke from about a second ago. */
bool nibp_detector_add(struct nibp_detector *detector, uint16_t tick, const float *channels,
                       struct nibp_upstroke *upstroke);

/* Adds, for now, the upstrokes of the last second, which the detector has yet to report. */
void nibp_look_ahead(struct nibp *nibp);

/* Whether the upstroke is a good beat, as far as can be told without those after it. */
bool nibp_tracker_add(struct nibp_tracker *tracker, const struct nibp_upstroke *upstroke);

/* Gives each of the sweep's upstrokes its verdict, and fills in the rhythm. Returns false if there
 * is no rhythm to be found. */
bool nibp_review(struct nibp_sweep *sweep);

/* Smooths the used beats' heights. Returns false if they are too few or span too little. */
bool nibp_envelope_fit(struct nibp_envelope *envelope, const struct nibp_sweep *sweep);
float nibp_envelope_pressure(const struct nibp_envelope *envelope, float index);
float nibp_envelope_height(const struct nibp_envelope *envelope, float pressure);

/* The pressure at which the envelope first falls to `ratio` of its peak, going up in pressure
 * (`direction` 1) or down (-1); or 0 if it does not. */
float nibp_envelope_crossing(const struct nibp_envelope *envelope, float ratio, int direction);

/* Why the envelope cannot be trusted, or NIBP_OK. */
enum nibp_error nibp_doubt(const struct nibp_settings *settings,
                           const struct nibp_envelope *envelope, const struct nibp_sweep *sweep);

/* Applies the chosen method. A pressure that it does not find is 0. */
struct nibp_pressures nibp_method_apply(const struct nibp_settings *settings,
                                        const struct nibp_envelope *envelope,
                                        const struct nibp_sweep *sweep);

/* The value that would stand at `rank` if the values were sorted. Reorders them. */
int nibp_select(int16_t *values, int count, int rank);

static inline int nibp_distance(int a, int b)
{
    return a > b ? a - b : b - a;
}

static inline bool nibp_is_near(int value, int reference, int percent)
{
    return 100 * nibp_distance(value, reference) <= percent * reference;
}

static inline float nibp_magnitude(float value)
{
    return value < 0 ? -value : value;
}

static inline float nibp_pressure_of(const struct nibp_upstroke *upstroke)
{
    return (float)upstroke->pressure * (1.0f / NIBP_PRESSURE_STEPS);
}

static inline bool nibp_is_used(const struct nibp_upstroke *beat)
{
    return beat->verdict == NIBP_BEAT_USED;
}

static inline bool nibp_is_strong(const struct nibp_sweep *sweep, const struct nibp_upstroke *beat)
{
    return 5 * beat->height >= 2 * sweep->tall;
}
