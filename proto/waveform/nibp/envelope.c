/* Pulse height against cuff pressure, by local linear regression. A plain average would flatten
 * the envelope at its ends, just where a monitor that releases early has its diastolic. */
#include "proto/waveform/nibp/stages.h"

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
