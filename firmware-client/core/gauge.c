/* From converter counts to mmHg. */
#include "firmware-client/core/parts.h"

#define STEP_SECONDS (CUFF_STEP_MS / 1000.0f)
#define SMOOTH_SECONDS 0.3f
#define PULSE_SPAN_MMHG 16.0f
#define PULSE_SECONDS 0.3f

struct cuff_sensor cuff_sensor_preset(enum cuff_preset preset, int bits, bool second_channel)
{
    /* As fractions of the supply, from the data sheets' transfer functions. */
    static const struct {
        float zero, per_kpa;
    } presets[] = {
        [CUFF_MPX5050] = {0.04f, 0.018f},
        [CUFF_MPX5700] = {0.05f, 12 * 0.0012858f},
        [CUFF_MPX2050] = {0.10f, 200 * 0.00008f},
    };
    if ((unsigned)preset > CUFF_MPX2050 || (bits != 10 && bits != 12))
        return (struct cuff_sensor){0};
    int full_scale = (1 << bits) - 1;
    return (struct cuff_sensor){
        .full_scale = full_scale,
        .zero = presets[preset].zero * (float)full_scale,
        .mmhg_per_count = (float)MMHG_PER_KPA / (presets[preset].per_kpa * (float)full_scale),
        .pulse_mmhg_per_count = second_channel ? PULSE_SPAN_MMHG / (float)full_scale : 0,
        .pulse_seconds = second_channel ? PULSE_SECONDS : 0,
    };
}

void cuff_gauge_read(struct cuff *cuff)
{
    struct cuff_gauge *gauge = &cuff->gauge;
    const struct cuff_sensor *sensor = &cuff->settings.sensor;
    int counts = cuff->port.pressure(cuff->port.context);
    if (counts != gauge->counts)
        gauge->changed_at = cuff->now;
    gauge->counts = counts;
    gauge->mmhg = ((float)counts - gauge->zero) * sensor->mmhg_per_count;
    gauge->smooth += (gauge->mmhg - gauge->smooth) * (STEP_SECONDS / SMOOTH_SECONDS);
    if (sensor->pulse_mmhg_per_count == 0)
        return;
    gauge->pulse_counts = cuff->port.pulses(cuff->port.context);
    gauge->below_pulses +=
        (gauge->mmhg - gauge->below_pulses) * STEP_SECONDS / sensor->pulse_seconds;
}

static bool at_rail(const struct cuff *cuff, int counts)
{
    return counts <= 0 || counts >= cuff->settings.sensor.full_scale;
}

bool cuff_gauge_in_range(const struct cuff *cuff)
{
    return !at_rail(cuff, cuff->gauge.counts) && cuff->gauge.mmhg > -CUFF_SLACK_MMHG;
}

bool cuff_gauge_pulses_saturated(const struct cuff *cuff)
{
    return at_rail(cuff, cuff->gauge.pulse_counts);
}

float cuff_gauge_pulses(const struct cuff *cuff)
{
    const struct cuff_sensor *sensor = &cuff->settings.sensor;
    float centred = (float)cuff->gauge.pulse_counts - (float)sensor->full_scale / 2;
    return centred * sensor->pulse_mmhg_per_count;
}

float cuff_gauge_trace(const struct cuff *cuff)
{
    if (cuff->settings.sensor.pulse_mmhg_per_count == 0 || cuff_gauge_pulses_saturated(cuff))
        return cuff->gauge.mmhg;
    return cuff->gauge.below_pulses + cuff_gauge_pulses(cuff);
}
