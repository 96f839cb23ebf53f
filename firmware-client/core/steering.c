/* How high the cuff is pumped, and how fast it is let down. */
#include "firmware-client/core/parts.h"

enum { HAND_TARGET = 170, RETRY_RISE = 60, HEADROOM = 10 };

#define DEFLATION_MMHG_S 3.0f
/* Air leaves in proportion to the pressure, so a steady fall needs an opening of gain / mmHg. */
#define FIRST_VALVE_GAIN 3.5f
#define STEERING 0.08f

static float within(float value, float least, float most)
{
    if (value < least)
        return least;
    return value > most ? most : value;
}

static float choose_target(const struct cuff *cuff)
{
    const struct cuff_limits *limits = cuff_limits(cuff);
    const struct cuff_cycle *cycle = &cuff->cycle;
    if (cycle->last_sys != 0 && !cycle->record.mrn[0] && !cuff->settings.hand_pumped)
        return within((float)(cycle->last_sys + limits->margin), (float)limits->least_target,
                      (float)limits->most_target);
    if (cuff->settings.first_target != 0)
        return (float)cuff->settings.first_target;
    bool adult_by_hand = cuff->settings.hand_pumped && cuff->settings.category == CUFF_ADULT;
    return (float)(adult_by_hand ? HAND_TARGET : limits->first_target);
}

void cuff_steering_begin(struct cuff *cuff)
{
    struct cuff_cycle *cycle = &cuff->cycle;
    cycle->target = choose_target(cuff);
    cycle->last_sys = 0;
    cycle->valve_gain = FIRST_VALVE_GAIN;
    cycle->retried = false;
}

bool cuff_steering_raise(struct cuff *cuff, const struct nibp_result *result)
{
    struct cuff_cycle *cycle = &cuff->cycle;
    float most = (float)cuff_limits(cuff)->most_target;
    /* A systolic just under the starting pressure may be only the start of the sweep. */
    bool began_too_low =
        result->error == NIBP_SYSTOLIC_NOT_FOUND || (float)result->sys > cycle->target - HEADROOM;
    if (!began_too_low || cycle->retried || cycle->target >= most)
        return false;
    cycle->retried = true;
    cycle->target = within(cycle->target + RETRY_RISE, 0, most);
    return true;
}

/* The gain changes gently and once a second, lest the valve's own steps pass for pulses. */
bool cuff_steering_deflate(struct cuff *cuff)
{
    struct cuff_cycle *cycle = &cuff->cycle;
    float mmhg = cuff->gauge.smooth;
    bool is_due = cuff->now - cycle->steered_at >= SECOND_MS;
    if (is_due) {
        float lag = DEFLATION_MMHG_S - (cycle->steered_mmhg - mmhg);
        cycle->valve_gain *= 1 + STEERING * within(lag / DEFLATION_MMHG_S, -2, 2);
        cycle->steered_at = cuff->now;
        cycle->steered_mmhg = mmhg;
    }
    if (!cuff->settings.hand_pumped)
        cuff->port.valve(cuff->port.context,
                         within(cycle->valve_gain / within(mmhg, 1, 300), 0, 0.9f));
    return is_due;
}
