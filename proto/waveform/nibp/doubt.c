/* Reasons to refuse an envelope. A wrong number is far worse than a refusal, so whatever the
 * method, the envelope must be a single hill that good beats cover from side to side. */
#include "proto/waveform/nibp/stages.h"

#define LEAST_BEATS_ACROSS 3.0f

/* The hill's sides, for these checks alone: they do not move with the ratios that are set. */
#define HIGH_SIDE 0.58f
#define FOOT 0.45f
#define LOW_SIDE 0.8f

struct hill {
    float low, high, peak;
};

/* Whether the envelope, having fallen away, climbs again. Then either hill could be the artery. */
static bool has_second_hill(const struct nibp_envelope *envelope, int direction)
{
    int peak = envelope->heights[envelope->peak], lowest = peak;
    for (int i = envelope->peak; i >= 0 && i < envelope->count; i += direction) {
        int height = envelope->heights[i];
        lowest = height < lowest ? height : lowest;
        if (100 * (height - lowest) > 15 * peak && 100 * height > 42 * peak)
            return true;
    }
    return false;
}

/* The widest range of pressure without a good beat, of those that touch the hill. */
static float widest_hole(const struct nibp_sweep *sweep, struct hill hill)
{
    float widest = 0, last = 0, low = hill.low - 3, high = hill.high + 3;
    for (const struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++) {
        if (!nibp_is_used(beat))
            continue;
        float pressure = nibp_pressure_of(beat), hole = nibp_magnitude(pressure - last);
        bool outside = (pressure > high && last > high) || (pressure < low && last < low);
        if (last > 0 && !outside && hole > widest)
            widest = hole;
        last = pressure;
    }
    return widest;
}

/* Whether the hill's beats are too few, too often refused, or too far from the envelope. */
static bool is_ragged(const struct nibp_envelope *envelope, const struct nibp_sweep *sweep,
                      struct hill hill)
{
    int used = 0, refused = 0;
    float scatter = 0;
    for (const struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++) {
        float pressure = nibp_pressure_of(beat);
        if (beat->verdict == NIBP_BEAT_IGNORED || pressure < hill.low - sweep->stride ||
            pressure > hill.high + sweep->stride)
            continue;
        if (!nibp_is_used(beat)) {
            refused++;
            continue;
        }
        used++;
        scatter += nibp_magnitude(beat->height - nibp_envelope_height(envelope, pressure));
    }
    float expected = (hill.high - hill.low) / sweep->stride;
    return used < 4 || (float)(used + refused) < 0.62f * expected || refused > used ||
           scatter > 0.2f * hill.peak * (float)used;
}

/* Strokes of a hand pump look like beats, but they are what raises the pressure: their heights add
 * up to most of the climb, and the climb is quickest where they are tallest. */
static bool is_hand_pumped(const struct nibp_sweep *sweep)
{
    const struct nibp_upstroke *first = sweep->begin, *last = sweep->end - 1;
    int heights = 0;
    for (const struct nibp_upstroke *beat = first; beat <= last; beat++)
        heights += beat->height;
    float climb = nibp_pressure_of(last) - nibp_pressure_of(first);
    float periods = (float)(last->tick - first->tick) / (float)sweep->period;
    return (float)heights > 0.5f * NIBP_HEIGHT_STEPS * climb &&
           sweep->stride * periods > 1.2f * climb;
}

enum nibp_error nibp_doubt(const struct nibp_settings *settings,
                           const struct nibp_envelope *envelope, const struct nibp_sweep *sweep)
{
    struct hill hill = {
        .low = nibp_envelope_crossing(envelope, LOW_SIDE, -1),
        .high = nibp_envelope_crossing(envelope, HIGH_SIDE, 1),
        .peak = envelope->heights[envelope->peak],
    };
    /* Without a steady rhythm, only their size tells beats from noise. */
    if (hill.peak <
        NIBP_LEAST_PEAK * (settings->neonate ? 0.5f : 1) * (sweep->irregular ? 2.5f : 1))
        return sweep->tall > 4 * hill.peak ? NIBP_MOVEMENT : NIBP_WEAK_PULSE;
    if (sweep->rising && is_hand_pumped(sweep))
        return NIBP_NO_MEASUREMENT;
    if (has_second_hill(envelope, 1) || has_second_hill(envelope, -1))
        return NIBP_MOVEMENT;
    if (hill.high == 0)
        return NIBP_SYSTOLIC_NOT_FOUND;
    if (hill.low == 0)
        return NIBP_DIASTOLIC_NOT_FOUND;
    float width = hill.high - hill.low;
    if (sweep->stride == 0)
        return NIBP_MOVEMENT;
    if (width < LEAST_BEATS_ACROSS * sweep->stride)
        return NIBP_TOO_FAST;
    float foot = nibp_envelope_crossing(envelope, FOOT, 1);
    if (foot - hill.high > 15 && foot - hill.high > 0.5f * width)
        return NIBP_MOVEMENT; /* a ledge, on which systolic could be anywhere */
    hill.high = foot > 0 ? foot : hill.high;
    float hole = widest_hole(sweep, hill) - sweep->stride;
    if (hole > 22 || hole > 0.6f * width || is_ragged(envelope, sweep, hill))
        return NIBP_MOVEMENT;
    return NIBP_OK;
}
