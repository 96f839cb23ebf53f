/* Resting, inflating, deflating, done. A change needs both a distance, greater than any pulse,
 * and about a second, so that neither a twitch nor a pause in hand pumping makes one. */
#include "proto/waveform/nibp/stages.h"

#define SMOOTHING 0.08f /* a quarter of a second */
#define SLEW_MMHG 2.0f  /* a tick; keeps a glitch from moving the smoothed pressure far */
#define INFLATED_MMHG 16.0f
#define EMPTY_MMHG 8.0f
#define TURN_MMHG 6.0f
#define REPUMP_MMHG 14.0f
#define RESTART_MMHG 25.0f /* pumping after a smaller fall goes on with the same inflation */
enum { RISING_TICKS = 40, FALLING_TICKS = 25 };

static void smooth(struct nibp_phases *phases, float mmhg)
{
    float change = SMOOTHING * (mmhg - phases->smooth);
    phases->smooth += change > SLEW_MMHG ? SLEW_MMHG : change < -SLEW_MMHG ? -SLEW_MMHG : change;
}

static bool begin_inflation(struct nibp_phases *phases, struct nibp_mark now)
{
    bool afresh =
        phases->phase == NIBP_DONE || phases->top.pressure - phases->bottom.pressure > RESTART_MMHG;
    if (afresh || phases->phase == NIBP_RESTING)
        phases->start = phases->bottom;
    phases->phase = NIBP_INFLATING;
    phases->top = phases->bottom = now;
    return afresh;
}

/* Until it is pumped, a cuff is at the bottom of its range. */
static void follow_empty(struct nibp_phases *phases, struct nibp_mark now)
{
    if (phases->phase == NIBP_RESTING && now.pressure < EMPTY_MMHG)
        phases->top = phases->bottom = now;
    else if (phases->phase == NIBP_DEFLATING && now.pressure < EMPTY_MMHG)
        phases->phase = NIBP_DONE;
}

bool nibp_phases_add(struct nibp_phases *phases, uint16_t tick, float mmhg)
{
    if (!phases->started) {
        phases->started = true;
        phases->smooth = mmhg;
        phases->start = phases->top = phases->bottom = (struct nibp_mark){mmhg, tick};
    }
    smooth(phases, mmhg);
    struct nibp_mark now = {phases->smooth, tick};
    enum nibp_phase phase = phases->phase;
    if (phase == NIBP_INFLATING && now.pressure > phases->top.pressure)
        phases->top = phases->bottom = now;
    if (phase != NIBP_DONE && now.pressure < phases->bottom.pressure)
        phases->bottom = now;
    follow_empty(phases, now);

    float needed = phase == NIBP_DEFLATING ? REPUMP_MMHG : TURN_MMHG;
    bool rising = mmhg > INFLATED_MMHG && now.pressure > phases->bottom.pressure + needed;
    bool falling = now.pressure < phases->top.pressure - TURN_MMHG;
    phases->rising = rising ? phases->rising + 1 : 0;
    phases->falling = falling ? phases->falling + 1 : 0;
    if (phase != NIBP_INFLATING && phases->rising >= RISING_TICKS)
        return begin_inflation(phases, now);
    if (phase <= NIBP_INFLATING && phases->falling >= FALLING_TICKS) {
        phases->phase = NIBP_DEFLATING;
        phases->rising = 0;
    }
    return false;
}
