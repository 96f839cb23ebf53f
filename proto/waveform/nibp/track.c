/* The artefact filter as beats arrive, for the beat light. review.c judges them again by the same
 * tolerances once their successors are known, and only its verdicts reach the result. */
#include "proto/waveform/nibp/stages.h"

enum { ESTABLISHED = 5, MOST_REPEATS = 8, SKIPPED_AFTER_SATURATION = 2, LEAST_HEIGHT = 60 };

/* Two periods compete, the more often repeated first. Returns whether this one fits the rhythm. */
static bool follow_period(struct nibp_period periods[2], int ticks)
{
    for (int i = 0; i < 2; i++) {
        struct nibp_period *period = &periods[i];
        if (!nibp_is_near(ticks, period->ticks, NIBP_PERIOD_TOLERANCE))
            continue;
        period->ticks = (uint16_t)((3 * period->ticks + ticks + 2) / 4);
        if (period->repeats < MOST_REPEATS)
            period->repeats++;
        if (i == 1 && period->repeats >= periods[0].repeats) {
            struct nibp_period beaten = {periods[0].ticks, 1};
            periods[0] = *period;
            periods[1] = beaten;
            period = &periods[0];
        }
        return period == &periods[0] && period->repeats >= ESTABLISHED;
    }
    periods[1] = (struct nibp_period){(uint16_t)ticks, 1};
    return false;
}

bool nibp_tracker_add(struct nibp_tracker *tracker, const struct nibp_upstroke *upstroke)
{
    if (upstroke->saturated)
        tracker->skip = SKIPPED_AFTER_SATURATION;
    if (upstroke->spoilt)
        return false;
    int ticks = upstroke->tick - tracker->last_tick, height = upstroke->height;
    bool is_ripple = 2 * height < tracker->last_height && ticks < NIBP_PERIOD_MAX;
    if (is_ripple || height < LEAST_HEIGHT)
        return false;

    bool in_rhythm = follow_period(tracker->periods, ticks);
    /* A sudden change of height stands once a second beat has confirmed it. */
    bool in_height = nibp_is_near(height, tracker->good_height, NIBP_HEIGHT_TOLERANCE) ||
                     nibp_is_near(height, tracker->last_height, NIBP_HEIGHT_TOLERANCE);
    tracker->last_tick = upstroke->tick;
    tracker->last_height = upstroke->height;
    if (tracker->skip > 0) {
        tracker->skip--;
        return false;
    }
    if (in_height)
        tracker->good_height = upstroke->height;
    return in_rhythm && in_height;
}
