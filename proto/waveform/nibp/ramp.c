/* The ramp for drawing. The measurement does not use it. */
#include "proto/waveform/nibp.h"

#define REACH_SECONDS 1.0f
enum { POINTS_A_SIDE = 25 };

static bool is_missing(float sample)
{
    return !(sample > -1000 && sample < 1000);
}

/* A triangular average. It takes samples in pairs, one from each side, so that a straight ramp
 * stays straight up to an end or a gap. */
static float average_at(const float *samples, size_t count, size_t centre, size_t stride,
                        size_t pairs)
{
    float weights = (float)(pairs + 1), sum = weights * samples[centre];
    for (size_t i = 1; i <= pairs && i * stride <= centre && centre + i * stride < count; i++) {
        float before = samples[centre - i * stride], after = samples[centre + i * stride];
        if (is_missing(before) || is_missing(after))
            break;
        float weight = (float)(pairs + 1 - i);
        sum += weight * (before + after);
        weights += 2 * weight;
    }
    return sum / weights;
}

void nibp_ramp(const float *samples, size_t count, float rate_hz, float *ramp)
{
    size_t reach = (size_t)(REACH_SECONDS * rate_hz);
    size_t stride = reach > POINTS_A_SIDE ? reach / POINTS_A_SIDE : 1;
    for (size_t i = 0; i < count; i++)
        ramp[i] = average_at(samples, count, i, stride, reach / stride);
}
