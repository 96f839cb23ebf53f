/* The envelope of the pulses, and whether it can be trusted. */
#include "proto/waveform/nibp/stages.h"

/* Pulse height against cuff pressure, by local linear regression. A plain average would flatten
 * the envelope at its ends, just where a monitor that releases early has its diastolic. */

enum { LEAST_BEATS = 6, HOLE = UINT16_MAX, LAST_POINT = NIBP_ENVELOPE_POINTS - 1 };
#define LEAST_SPAN_MMHG 20.0f

/* How far to each side beats count. Envelopes are wider at higher pressures. */
static float reach_at(const struct nibp_sweep *sweep, float pressure)
{
    float reach = 3 + 0.09f * pressure, least = 2.2f * sweep->stride;
    reach = reach > least ? reach : least;
    return sweep->irregular ? 1.4f * reach : reach;
}

/* The fitted height, or HOLE if there is hardly a beat within reach. */
static uint16_t fit_at(const struct nibp_sweep *sweep, float pressure)
{
    float reach = reach_at(sweep, pressure), tallest = 0;
    int centre = (int)(pressure * NIBP_PRESSURE_STEPS), limit = (int)(reach * NIBP_PRESSURE_STEPS);
    float sum = 0, sum_x = 0, sum_xx = 0, sum_y = 0, sum_xy = 0, scale = 1 / (float)limit;
    for (const struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++) {
        if (!nibp_is_used(beat) || nibp_distance(beat->pressure, centre) >= limit)
            continue;
        float x = (float)(beat->pressure - centre) * scale, y = beat->height;
        float weight = (1 - x * x) * (1 - x * x);
        tallest = y > tallest ? y : tallest;
        sum += weight;
        sum_x += weight * x;
        sum_xx += weight * x * x;
        sum_y += weight * y;
        sum_xy += weight * x * y;
    }
    if (sum < 0.9f)
        return HOLE;
    /* The small term keeps the line level when all the beats are at one pressure. */
    float slope =
        (sum * sum_xy - sum_x * sum_y) / (sum * sum_xx - sum_x * sum_x + 0.01f * sum * sum);
    float height = (sum_y - slope * sum_x) / sum;
    return (uint16_t)(height < 0 ? 0 : height > tallest ? tallest : height);
}

/* With straight lines. Neither end is a hole, since each is at a beat. */
static void bridge_holes(uint16_t *heights)
{
    for (int i = 1, next = 0; i < LAST_POINT; i++) {
        while (next < LAST_POINT && (next < i || heights[next] == HOLE))
            next++;
        heights[i] = (uint16_t)(heights[i - 1] + (heights[next] - heights[i - 1]) / (next - i + 1));
    }
}

bool nibp_envelope_fit(struct nibp_envelope *envelope, const struct nibp_sweep *sweep)
{
    int count = 0, lowest = INT16_MAX, highest = 0;
    for (const struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++) {
        if (!nibp_is_used(beat))
            continue;
        count++;
        lowest = beat->pressure < lowest ? beat->pressure : lowest;
        highest = beat->pressure > highest ? beat->pressure : highest;
    }
    float span = (float)(highest - lowest) / NIBP_PRESSURE_STEPS;
    if (count < LEAST_BEATS || span < LEAST_SPAN_MMHG)
        return false;

    envelope->first = (float)lowest / NIBP_PRESSURE_STEPS;
    envelope->step = span / LAST_POINT;
    envelope->count = NIBP_ENVELOPE_POINTS;
    envelope->peak = 0;
    for (int i = 0; i <= LAST_POINT; i++)
        envelope->heights[i] = fit_at(sweep, nibp_envelope_pressure(envelope, (float)i));
    bridge_holes(envelope->heights);
    for (int i = 0; i <= LAST_POINT; i++)
        if (envelope->heights[i] > envelope->heights[envelope->peak])
            envelope->peak = i;
    return true;
}

float nibp_envelope_pressure(const struct nibp_envelope *envelope, float index)
{
    return envelope->first + index * envelope->step;
}

float nibp_envelope_height(const struct nibp_envelope *envelope, float pressure)
{
    int index = (int)((pressure - envelope->first) / envelope->step + 0.5f);
    return envelope->heights[index < 0 ? 0 : index > LAST_POINT ? LAST_POINT : index];
}

/* Monitors release the cuff as soon as they have their own diastolic, which may be a beat short of
 * ours. So an envelope that is plainly on its way down is continued, for a few mmHg only. */
static float continue_downward(const struct nibp_envelope *envelope, float level)
{
    const float base = 8, furthest = 5;
    float end = envelope->heights[0];
    float slope = (nibp_envelope_height(envelope, envelope->first + base) - end) / base;
    if (end > 0.88f * envelope->heights[envelope->peak] || end - level >= furthest * slope)
        return 0;
    return envelope->first - (end - level) / slope;
}

float nibp_envelope_crossing(const struct nibp_envelope *envelope, float ratio, int direction)
{
    const uint16_t *heights = envelope->heights;
    float level = ratio * heights[envelope->peak];
    for (int i = envelope->peak + direction; i >= 0 && i < envelope->count; i += direction) {
        if (heights[i] >= level)
            continue;
        float beyond = (level - heights[i]) / (float)(heights[i - direction] - heights[i]);
        return nibp_envelope_pressure(envelope, (float)i - (float)direction * beyond);
    }
    return direction < 0 ? continue_downward(envelope, level) : 0;
}

bool nibp_envelope_point(const struct nibp *nibp, size_t index, struct nibp_point *point)
{
    const struct nibp_envelope *envelope = &nibp->envelope;
    if (index >= (size_t)envelope->count)
        return false;
    point->pressure = nibp_envelope_pressure(envelope, (float)index);
    point->height = (float)envelope->heights[index] / NIBP_HEIGHT_STEPS;
    return true;
}

/* Reasons to refuse an envelope. A wrong number is far worse than a refusal, so whatever the
 * method, the envelope must be a single hill that good beats cover from side to side. */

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
