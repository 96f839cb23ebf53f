/* Reasons to refuse an envelope. A wrong number is far worse than a refusal, so whatever the
 * method, the envelope must be a single hill that good beats cover from side to side. */
#include "proto/waveform/nibp/stages.h"

#define LEAST_PEAK (0.2f * NIBP_HEIGHT_STEPS)
#define LEAST_BEATS_ACROSS 3.0f

/* The hill's sides, for these checks alone: they do not move with the ratios that are set. */
#define HIGH_SIDE 0.58f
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
        if (100 * (height - lowest) > 25 * peak && 100 * height > 65 * peak)
            return true;
    }
    return false;
}

/* The widest range of pressure without a good beat, of those that reach into the hill. */
static float widest_hole(const struct nibp_sweep *sweep, struct hill hill)
{
    float widest = 0, last = 0;
    for (const struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++) {
        if (beat->verdict != NIBP_BEAT_USED)
            continue;
        float pressure = nibp_pressure_of(beat), hole = nibp_magnitude(pressure - last);
        bool outside =
            (pressure > hill.high && last > hill.high) || (pressure < hill.low && last < hill.low);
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
        if (beat->verdict != NIBP_BEAT_USED) {
            refused++;
            continue;
        }
        used++;
        scatter += nibp_magnitude(beat->height - nibp_envelope_height(envelope, pressure));
    }
    return used < 4 || refused > used || scatter > 0.2f * hill.peak * (float)used;
}

enum nibp_error nibp_doubt(const struct nibp_settings *settings,
                           const struct nibp_envelope *envelope, const struct nibp_sweep *sweep)
{
    struct hill hill = {
        .low = nibp_envelope_crossing(envelope, LOW_SIDE, -1),
        .high = nibp_envelope_crossing(envelope, HIGH_SIDE, 1),
        .peak = envelope->heights[envelope->peak],
    };
    if (hill.peak < (settings->neonate ? LEAST_PEAK / 2 : LEAST_PEAK))
        return NIBP_WEAK_PULSE;
    if (has_second_hill(envelope, 1) || has_second_hill(envelope, -1))
        return NIBP_MOVEMENT;
    if (hill.high == 0)
        return NIBP_SYSTOLIC_NOT_FOUND;
    if (hill.low == 0)
        return NIBP_DIASTOLIC_NOT_FOUND;
    float width = hill.high - hill.low;
    if (width < LEAST_BEATS_ACROSS * sweep->stride)
        return NIBP_TOO_FAST;
    float hole = widest_hole(sweep, hill) - sweep->stride;
    if (hole > 22 || hole > 0.6f * width || is_ragged(envelope, sweep, hill))
        return NIBP_MOVEMENT;
    return NIBP_OK;
}
