/* Four ways from the beats and their envelope to the three pressures. */
#include "proto/waveform/nibp/stages.h"

/* Thresholds, as parts of the envelope's peak, since pulses differ tenfold between people. */
#define COUNT_FLOOR 0.25f
#define THRESHOLD_HIGH 0.3f
#define THRESHOLD_LOW 0.75f
enum {
    COUNT_BEAT = 5,
    THRESHOLD_BEAT = 4,
    THRESHOLD_SILENCE = 2 * NIBP_TICK_HZ,
    HIGHEST_BEATS = 3
};

/* The middle of the envelope's top. Its very highest point wanders when the top is flat. */
static float peak_pressure(const struct nibp_envelope *envelope)
{
    int floor = envelope->heights[envelope->peak] * 9 / 10, sum = 0, moment = 0;
    for (int i = 0; i < envelope->count; i++) {
        int above = envelope->heights[i] - floor;
        if (above > 0) {
            sum += above;
            moment += above * i;
        }
    }
    return nibp_envelope_pressure(envelope, (float)moment / (float)sum);
}

static struct nibp_pressures by_ratio(const struct nibp_settings *settings,
                                      const struct nibp_envelope *envelope)
{
    return (struct nibp_pressures){
        .sys = nibp_envelope_crossing(envelope, settings->sys_ratio, 1),
        .dia = nibp_envelope_crossing(envelope, settings->dia_ratio, -1),
        .map = peak_pressure(envelope),
    };
}

/* Where the envelope falls fastest on one side of its peak, before it is down to a quarter. */
static float steepest_fall(const struct nibp_envelope *envelope, int direction)
{
    enum { SIDE = 2 };
    const uint16_t *heights = envelope->heights;
    int most = 0, where = 0;
    for (int i = envelope->peak + direction;
         i >= SIDE && i < envelope->count - SIDE && 4 * heights[i] > heights[envelope->peak];
         i += direction) {
        int fall = direction * (heights[i - SIDE] - heights[i + SIDE]);
        if (fall > most) {
            most = fall;
            where = i;
        }
    }
    return most ? nibp_envelope_pressure(envelope, (float)where) : 0;
}

static struct nibp_pressures by_slope(const struct nibp_envelope *envelope)
{
    return (struct nibp_pressures){
        .sys = steepest_fall(envelope, 1),
        .dia = steepest_fall(envelope, -1),
        .map = nibp_envelope_pressure(envelope, (float)envelope->peak),
    };
}

/* The sweep's upstrokes from the highest pressure down, whichever way it went. */
static const struct nibp_upstroke *from_top(const struct nibp_sweep *sweep, int index)
{
    if (index >= sweep->end - sweep->begin)
        return NULL;
    return sweep->rising ? sweep->end - 1 - index : sweep->begin + index;
}

static bool passes(const struct nibp_upstroke *beat, float level)
{
    return nibp_is_used(beat) && beat->height > level;
}

/* The pressure at the nth beat in a row that is above the level. */
static float nth_above(const struct nibp_sweep *sweep, float level, int nth)
{
    const struct nibp_upstroke *beat;
    for (int i = 0, run = 0; (beat = from_top(sweep, i)); i++) {
        if (nibp_is_used(beat))
            run = passes(beat, level) ? run + 1 : 0;
        if (run == nth)
            return nibp_pressure_of(beat);
    }
    return 0;
}

static float mean_of_highest(const struct nibp_sweep *sweep)
{
    const struct nibp_upstroke *highest[HIGHEST_BEATS] = {0};
    for (const struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++) {
        const struct nibp_upstroke *moving = nibp_is_used(beat) ? beat : NULL;
        for (int i = 0; i < HIGHEST_BEATS && moving; i++) {
            const struct nibp_upstroke *held = highest[i];
            if (!held || moving->height > held->height) {
                highest[i] = moving;
                moving = held;
            }
        }
    }
    float sum = 0;
    for (int i = 0; i < HIGHEST_BEATS && highest[i]; i++)
        sum += nibp_pressure_of(highest[i]);
    return sum / HIGHEST_BEATS;
}

static struct nibp_pressures by_count(const struct nibp_sweep *sweep, float peak)
{
    float sys = nth_above(sweep, COUNT_FLOOR * peak, COUNT_BEAT), map = mean_of_highest(sweep);
    return (struct nibp_pressures){.sys = sys, .dia = (3 * map - sys) / 2, .map = map};
}

/* The pressure at the last beat above the level, once good beats have stayed below it for 2 s. */
static float before_silence(const struct nibp_sweep *sweep, float level, float below)
{
    const struct nibp_upstroke *beat, *last = NULL;
    for (int i = 0; (beat = from_top(sweep, i)); i++) {
        if (passes(beat, level))
            last = beat;
        else if (last && nibp_is_used(beat) && nibp_pressure_of(last) < below &&
                 nibp_distance(beat->tick, last->tick) >= THRESHOLD_SILENCE)
            return nibp_pressure_of(last);
    }
    return 0;
}

static struct nibp_pressures by_threshold(const struct nibp_sweep *sweep, float peak, float at)
{
    float sys = nth_above(sweep, THRESHOLD_HIGH * peak, THRESHOLD_BEAT);
    float dia = before_silence(sweep, THRESHOLD_LOW * peak, at);
    return (struct nibp_pressures){.sys = sys, .dia = dia, .map = dia + (sys - dia) / 3};
}

struct nibp_pressures nibp_method_apply(const struct nibp_settings *settings,
                                        const struct nibp_envelope *envelope,
                                        const struct nibp_sweep *sweep)
{
    float peak = envelope->heights[envelope->peak];
    switch (settings->method) {
    case NIBP_SLOPE:
        return by_slope(envelope);
    case NIBP_COUNT:
        return by_count(sweep, peak);
    case NIBP_THRESHOLD:
        return by_threshold(sweep, peak, peak_pressure(envelope));
    case NIBP_RATIO:
        break;
    }
    return by_ratio(settings, envelope);
}
