/* The limits that hold whatever the cuff is told.
 *
 * The limits are 300 mmHg and 180 s, or 150 mmHg and 90 s for a neonate. Each trips early enough
 * that the cuff is empty again within it. */
#include "firmware-client/core/parts.h"

enum {
    STUCK_PUMPING_MS = 1000,
    STUCK_MS = 2000,
    STUCK_AWAITING_HAND_MS = 12000, /* a quiet converter is still until the patient starts */
    WINDOW_MS = 4000,
    HAND_WINDOW_MS = 10000,
};

/* In one window. */
#define LEAST_RISE_MMHG 4.0f
#define LEAST_FALL_MMHG 2.0f
#define MOST_FALL_MMHG 50.0f

const struct cuff_limits *cuff_limits(const struct cuff *cuff)
{
    static const struct cuff_limits limits[] = {
        [CUFF_ADULT] = {180, 130, 280, 40, 25, 295, 170000},
        [CUFF_PAEDIATRIC] = {120, 100, 200, 35, 20, 295, 170000},
        [CUFF_NEONATAL] = {100, 70, 130, 30, 12, 145, 82000},
    };
    return &limits[cuff->settings.category];
}

static int stuck_after_ms(const struct cuff *cuff)
{
    if (cuff->state != CUFF_INFLATING)
        return STUCK_MS;
    if (!cuff->settings.hand_pumped)
        return STUCK_PUMPING_MS;
    return cuff->gauge.mmhg < CUFF_SLACK_MMHG ? STUCK_AWAITING_HAND_MS : STUCK_MS;
}

/* Whether the air has moved as pump and valve should have moved it. A hand keeps its own pace. */
static enum cuff_fault check_progress(struct cuff *cuff)
{
    struct cuff_cycle *cycle = &cuff->cycle;
    bool by_hand = cuff->settings.hand_pumped;
    if (cuff->now - cycle->window_at < (by_hand ? HAND_WINDOW_MS : WINDOW_MS))
        return CUFF_NO_FAULT;
    float fall = cycle->window_mmhg - cuff->gauge.smooth;
    cycle->window_at = cuff->now;
    cycle->window_mmhg = cuff->gauge.smooth;
    if (cuff->state == CUFF_INFLATING)
        return !by_hand && -fall < LEAST_RISE_MMHG ? CUFF_LEAK : CUFF_NO_FAULT;
    if (by_hand)
        return fall < LEAST_FALL_MMHG && -fall < LEAST_FALL_MMHG ? CUFF_VALVE_BLOCKED
                                                                 : CUFF_NO_FAULT;
    if (fall > MOST_FALL_MMHG)
        return CUFF_LEAK;
    /* The first window also holds the end of the inflation, which the smoothing delays. */
    bool is_first = cuff->now - cycle->entered_at < 2 * WINDOW_MS;
    return fall < (is_first ? -CUFF_SLACK_MMHG : LEAST_FALL_MMHG) ? CUFF_VALVE_BLOCKED
                                                                  : CUFF_NO_FAULT;
}

/* Against the calibration's zero, which air left in the cuff at zeroing cannot shift. */
static float calibrated_mmhg(const struct cuff *cuff)
{
    const struct cuff_sensor *sensor = &cuff->settings.sensor;
    return ((float)cuff->gauge.counts - sensor->zero) * sensor->mmhg_per_count;
}

enum cuff_fault cuff_safety_check(struct cuff *cuff)
{
    const struct cuff_limits *limits = cuff_limits(cuff);
    if (!cuff_gauge_in_range(cuff))
        return CUFF_SENSOR_RANGE;
    float trip = (float)limits->trip_mmhg;
    if (cuff->gauge.mmhg >= trip || calibrated_mmhg(cuff) >= trip)
        return CUFF_OVERPRESSURE;
    if (cuff->now - cuff->cycle.inflated_at >= limits->trip_ms)
        return CUFF_TIMEOUT;
    if (cuff->now - cuff->gauge.changed_at >= stuck_after_ms(cuff))
        return CUFF_SENSOR_STUCK;
    return check_progress(cuff);
}

enum cuff_fault cuff_safety_check_empty(const struct cuff *cuff)
{
    float mmhg = calibrated_mmhg(cuff);
    if (!cuff_gauge_in_range(cuff) || mmhg < -CUFF_SLACK_MMHG)
        return CUFF_SENSOR_RANGE;
    return mmhg > CUFF_SLACK_MMHG || cuff->cycle.holds_air ? CUFF_VALVE_BLOCKED : CUFF_NO_FAULT;
}
