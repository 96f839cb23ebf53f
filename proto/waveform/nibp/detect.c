/* Beats, as the samples arrive. */
#include "proto/waveform/nibp/stages.h"

#include <string.h>

/* Hoare's selection. */
int nibp_select(int16_t *values, int count, int rank)
{
    int low = 0, high = count - 1;
    while (low < high) {
        int pivot = values[rank], left = low, right = high;
        while (left <= right) {
            while (values[left] < pivot)
                left++;
            while (values[right] > pivot)
                right--;
            if (left > right)
                break;
            int16_t swapped = values[left];
            values[left++] = values[right];
            values[right--] = swapped;
        }
        if (right < rank)
            low = left;
        if (rank < left)
            high = right;
    }
    return values[rank];
}

/* Finds upstrokes in the slope of the smoothed pressure.
 *
 * An upstroke's height is what the pressure gains on the ramp during it. The ramp's own slope is
 * the mean slope over 1.8 s, or the median if that is higher. Pulses rise fast and fall slowly, so
 * they pull only the median down; a step or the release pulls only the mean down. Unlike a
 * high-pass filter this does not ring, and one detector serves every kind of sweep. */

enum {
    CENTRE = NIBP_WINDOW / 2,
    DELAY = CENTRE + NIBP_TAPS / 2,
    UNKNOWN = INT16_MIN,
    APART = 8,         /* ticks; beats at 240 a minute are 12 apart */
    REACH = 9,         /* an upstroke is over within this many ticks of its steepest point */
    DIP_REACH = 13,    /* the end of diastole */
    SHADOW = 20,       /* a much steeper upstroke this near makes another a ripple */
    LEAST_HEIGHT = 20, /* 0.02 mmHg */
    RELEASE_FALL = 14 * NIBP_HEIGHT_STEPS,
    LEAST_PRESSURE = 10 * NIBP_PRESSURE_STEPS,
};

/* Faster than any pulse: 250 mmHg/s. */
#define GLITCH_MMHG 5.0f

/* A Hann window. It halves 4 Hz and removes what is above 8, where vibration outweighs pulse. */
static float smoothed(const float *recent)
{
    static const float taps[NIBP_TAPS] = {0.0112f, 0.0417f, 0.0833f, 0.125f,  0.1555f, 0.1666f,
                                          0.1555f, 0.125f,  0.0833f, 0.0417f, 0.0112f};
    float sum = 0;
    for (int i = 0; i < NIBP_TAPS; i++)
        sum += taps[i] * recent[i];
    return sum;
}

static void push(struct nibp_detector *detector, const float *channels)
{
    enum { LAST_TAP = NIBP_TAPS - 1, NEWEST = NIBP_WINDOW - 1 };
    memmove(detector->slopes, detector->slopes + 1, NEWEST * sizeof(int16_t));
    memmove(detector->pressures, detector->pressures + 1, NEWEST * sizeof(int16_t));
    detector->slopes[NEWEST] = UNKNOWN;
    if (!channels || detector->saturated ||
        nibp_magnitude(channels[1] - detector->recent[1][LAST_TAP]) > GLITCH_MMHG)
        detector->known = 0;
    detector->saturated = false;
    if (!channels)
        return;

    for (int i = 0; i < 2; i++) {
        memmove(detector->recent[i], detector->recent[i] + 1, LAST_TAP * sizeof(float));
        detector->recent[i][LAST_TAP] = channels[i];
    }
    float level = smoothed(detector->recent[1]);
    if (detector->known < NIBP_TAPS)
        detector->known++;
    else
        detector->slopes[NEWEST] = (int16_t)((level - detector->level) * NIBP_HEIGHT_STEPS);
    detector->level = level;
    detector->pressures[NEWEST] = (int16_t)(smoothed(detector->recent[0]) * NIBP_PRESSURE_STEPS);
}

static int steepest(const int16_t *slopes, int from, int to)
{
    int most = UNKNOWN;
    for (int i = from; i <= to; i++)
        if (slopes[i] > most)
            most = slopes[i];
    return most;
}

static int median_slope(const int16_t *slopes)
{
    int16_t known[NIBP_WINDOW];
    int count = 0;
    for (int i = 0; i < NIBP_WINDOW; i++)
        if (slopes[i] != UNKNOWN)
            known[count++] = slopes[i];
    return nibp_select(known, count, count / 2);
}

static int ramp_slope(const int16_t *slopes)
{
    int median = median_slope(slopes), sum = 0, weights = 0;
    for (int i = 0; i < NIBP_WINDOW; i++) {
        int weight = slopes[i] == UNKNOWN ? 0 : CENTRE + 1 - nibp_distance(i, CENTRE);
        sum += weight * (slopes[i] - median);
        weights += weight;
    }
    return sum > 0 ? median + sum / weights : median;
}

/* What the pressure gains on one side of the steepest point. */
static int gain(const int16_t *slope, int drift, int direction)
{
    int sum = 0;
    for (int i = 1; i <= REACH && slope[i * direction] > drift; i++)
        sum += slope[i * direction] - drift;
    return sum;
}

static uint8_t dip_before(const int16_t *slope, int drift)
{
    int lowest = drift;
    for (int i = -DIP_REACH; i < 0; i++)
        if (slope[i] != UNKNOWN && slope[i] < lowest)
            lowest = slope[i];
    int percent = 100 * (drift - lowest) / (*slope - drift);
    return (uint8_t)(percent < UINT8_MAX ? percent : UINT8_MAX);
}

static bool is_beside_unknown(const int16_t *slope)
{
    for (int i = -REACH; i <= REACH; i++)
        if (slope[i] == UNKNOWN)
            return true;
    return false;
}

/* The release, unlike a step, takes the pressure a long way, and leaves no ramp to measure from. */
static bool is_before_release(const struct nibp_detector *detector, int height)
{
    int fall = detector->pressures[CENTRE] - detector->pressures[NIBP_WINDOW - 1];
    return fall * (NIBP_HEIGHT_STEPS / NIBP_PRESSURE_STEPS) > RELEASE_FALL + height;
}

bool nibp_detector_add(struct nibp_detector *detector, uint16_t tick, const float *channels,
                       struct nibp_upstroke *upstroke)
{
    if (tick == 0)
        for (int i = 0; i < NIBP_WINDOW; i++)
            detector->slopes[i] = UNKNOWN;
    if (detector->saturated)
        detector->recovered_tick = tick;
    push(detector, channels);
    const int16_t *slope = detector->slopes + CENTRE;
    if (*slope <= steepest(slope, -APART, -1) || *slope < steepest(slope, 1, APART) ||
        detector->pressures[CENTRE] < LEAST_PRESSURE)
        return false;

    int drift = ramp_slope(detector->slopes), excess = *slope - drift;
    int height = excess + gain(slope, drift, -1) + gain(slope, drift, 1);
    if (excess <= 0 || height < LEAST_HEIGHT ||
        4 * excess < steepest(slope, -SHADOW, SHADOW) - drift)
        return false;
    if (is_before_release(detector, height))
        return false;
    *upstroke = (struct nibp_upstroke){
        .tick = (uint16_t)(tick - DELAY),
        .pressure = detector->pressures[CENTRE],
        .height = (uint16_t)(height < INT16_MAX ? height : INT16_MAX),
        .drift = (int16_t)drift,
        .width = (uint8_t)(10 * height / excess),
        .dip = dip_before(slope, drift),
        .verdict = NIBP_BEAT_IGNORED,
        .spoilt = is_beside_unknown(slope),
    };
    if (detector->recovered_tick &&
        upstroke->tick + REACH + NIBP_TAPS >= detector->recovered_tick) {
        upstroke->saturated = true;
        detector->recovered_tick = 0;
    }
    return true;
}

/* The artefact filter as beats arrive, for the beat light. review.c judges them again by the same
 * tolerances once their successors are known, and only its verdicts reach the result. */

enum { ESTABLISHED = 5, MOST_REPEATS = 8, SKIPPED_AFTER_SATURATION = 2, LEAST_GOOD_HEIGHT = 60 };

/* Two periods compete, the more often repeated first. Returns whether this one fits the rhythm. */
static bool follow_period(struct nibp_period periods[2], int ticks)
{
    for (int i = 0; i < 2; i++) {
        struct nibp_period *period = &periods[i];
        if (!nibp_is_near(ticks, period->ticks, NIBP_PERIOD_TOLERANCE))
            continue;
        period->ticks = (uint16_t)((3 * period->ticks + ticks + 2) / 4);
        if (period->repeats < MOST_REPEATS)
            period->repeats++;
        if (i == 1 && period->repeats >= periods[0].repeats) {
            struct nibp_period beaten = {periods[0].ticks, 1};
            periods[0] = *period;
            periods[1] = beaten;
            period = &periods[0];
        }
        return period == &periods[0] && period->repeats >= ESTABLISHED;
    }
    periods[1] = (struct nibp_period){(uint16_t)ticks, 1};
    return false;
}

bool nibp_tracker_add(struct nibp_tracker *tracker, const struct nibp_upstroke *upstroke)
{
    if (upstroke->saturated)
        tracker->skip = SKIPPED_AFTER_SATURATION;
    if (upstroke->spoilt)
        return false;
    int ticks = upstroke->tick - tracker->last_tick, height = upstroke->height;
    bool is_ripple = 2 * height < tracker->last_height && ticks < NIBP_PERIOD_MAX;
    if (is_ripple || height < LEAST_GOOD_HEIGHT)
        return false;

    bool in_rhythm = follow_period(tracker->periods, ticks);
    /* A sudden change of height stands once a second beat has confirmed it. */
    bool in_height = nibp_is_near(height, tracker->good_height, NIBP_HEIGHT_TOLERANCE) ||
                     nibp_is_near(height, tracker->last_height, NIBP_HEIGHT_TOLERANCE);
    tracker->last_tick = upstroke->tick;
    tracker->last_height = upstroke->height;
    if (tracker->skip > 0) {
        tracker->skip--;
        return false;
    }
    if (in_height)
        tracker->good_height = upstroke->height;
    return in_rhythm && in_height;
}
