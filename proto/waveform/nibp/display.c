/* What is only for showing: names, advice, and the ramp to draw. */
#include "proto/waveform/nibp.h"

#include <string.h>

const char *nibp_error_name(enum nibp_error error)
{
    static const char *const names[] = {
        [NIBP_OK] = "ok",
        [NIBP_SYSTOLIC_NOT_FOUND] = "systolic_not_found",
        [NIBP_DIASTOLIC_NOT_FOUND] = "diastolic_not_found",
        [NIBP_TOO_FAST] = "too_fast",
        [NIBP_MOVEMENT] = "movement",
        [NIBP_WEAK_PULSE] = "weak_pulse",
        [NIBP_NO_MEASUREMENT] = "no_measurement",
    };
    return names[error];
}

const char *nibp_error_advice(enum nibp_error error)
{
    static const char *const advice[] = {
        [NIBP_OK] = "",
        [NIBP_SYSTOLIC_NOT_FOUND] = "The pulse was still strong at the highest cuff pressure. "
                                    "Measure again, inflating 30 mmHg higher.",
        [NIBP_DIASTOLIC_NOT_FOUND] = "The pulse was still strong at the lowest cuff pressure. "
                                     "Measure again, and let the cuff down further.",
        [NIBP_TOO_FAST] = "The pressure changed too fast to catch enough beats. Check for a leak, "
                          "and let the cuff down at about 3 mmHg a second.",
        [NIBP_MOVEMENT] = "Movement or a break in the signal hid the pulse. "
                          "Rest the arm, keep it still and measure again.",
        [NIBP_WEAK_PULSE] = "The pulse was too weak to measure. Check the patient first, "
                            "then the cuff's size, fit and position.",
        [NIBP_NO_MEASUREMENT] = "The cuff was not taken steadily through a range of pressures. "
                                "Check the hose and measure again.",
    };
    return advice[error];
}

const char *nibp_method_name(enum nibp_method method)
{
    static const char *const names[NIBP_METHODS] = {"ratio", "slope", "count", "threshold"};
    return names[method];
}

int nibp_method_find(const char *name)
{
    for (int method = 0; method < NIBP_METHODS; method++)
        if (strcmp(name, nibp_method_name(method)) == 0)
            return method;
    return -1;
}

const char *nibp_verdict_name(enum nibp_verdict verdict)
{
    static const char *const names[] = {"used", "off_rhythm", "off_height", "disturbed", "ignored"};
    return names[verdict];
}

/* The ramp for drawing. The measurement does not use it. */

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
