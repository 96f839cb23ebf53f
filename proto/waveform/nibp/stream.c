/* Samples in: their ticks, and the phase of the measurement. */
#include "proto/waveform/nibp/stages.h"

#include <string.h>

/* Resting, inflating, deflating, done. A change needs both a distance, greater than any pulse,
 * and about a second, so that neither a twitch nor a pause in hand pumping makes one. */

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

/* Follows one tick. Returns true if a new measurement begins, so that earlier beats are void. */
static bool nibp_phases_add(struct nibp_phases *phases, uint16_t tick, float mmhg)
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

/* Takes samples at any rate, averages them into ticks, and keeps the upstrokes found in those. */

enum { LAST_TICK = SIGNAL_SECONDS_MAX * NIBP_TICK_HZ };

/* No cuff gives a reading outside these. */
#define LOWEST_MMHG (-100.0f)
#define HIGHEST_MMHG 500.0f

static bool is_ratio(float ratio)
{
    return ratio >= NIBP_RATIO_MIN && ratio <= NIBP_RATIO_MAX;
}

bool nibp_start(struct nibp *nibp, const struct nibp_settings *settings)
{
    struct nibp_settings own = *settings;
    if (own.sys_ratio == 0)
        own.sys_ratio = NIBP_SYS_RATIO;
    if (own.dia_ratio == 0)
        own.dia_ratio = NIBP_DIA_RATIO;
    memset(nibp, 0, sizeof *nibp);
    nibp->settings = own;
    return own.rate_hz >= SIGNAL_RATE_MIN && own.rate_hz <= SIGNAL_RATE_MAX &&
           (unsigned)own.method < NIBP_METHODS && is_ratio(own.sys_ratio) &&
           is_ratio(own.dia_ratio);
}

/* When the table is full the smallest makes way, so ripples go long before any beat does. */
static void keep(struct nibp *nibp, const struct nibp_upstroke *upstroke)
{
    struct nibp_upstroke *all = nibp->upstrokes;
    if (nibp->count == NIBP_UPSTROKES_MAX) {
        int smallest = 0;
        for (int i = 1; i < nibp->count; i++)
            if (all[i].height < all[smallest].height)
                smallest = i;
        nibp->count--;
        for (int i = smallest; i < nibp->count; i++)
            all[i] = all[i + 1];
    }
    all[nibp->count++] = *upstroke;
    nibp->settled = nibp->count;
}

static bool add_tick(struct nibp *nibp, const float *channels)
{
    uint16_t tick = nibp->tick++;
    nibp->count = nibp->settled;
    if (channels && nibp_phases_add(&nibp->phases, tick, channels[0])) {
        nibp->count = nibp->settled = 0;
        nibp->tracker = (struct nibp_tracker){0};
    }
    struct nibp_upstroke upstroke;
    if (!nibp_detector_add(&nibp->detector, tick, channels, &upstroke))
        return false;
    enum nibp_phase phase = nibp->phases.phase;
    if (phase == NIBP_DONE)
        return false;
    keep(nibp, &upstroke);
    return nibp_tracker_add(&nibp->tracker, &upstroke) && phase != NIBP_RESTING;
}

void nibp_look_ahead(struct nibp *nibp)
{
    struct nibp_detector detector = nibp->detector;
    nibp->count = nibp->settled;
    for (int i = 0; i < NIBP_WINDOW / 2 && nibp->count < NIBP_UPSTROKES_MAX; i++) {
        struct nibp_upstroke *upstroke = &nibp->upstrokes[nibp->count];
        if (nibp_detector_add(&detector, (uint16_t)(nibp->tick + i), NULL, upstroke) &&
            !upstroke->spoilt)
            nibp->count++;
    }
}

/* Joins the sample to the last by a straight line, and gives each tick its share of the area. */
static bool add_sample(struct nibp *nibp, const float sample[2], bool usable)
{
    struct nibp_resampler *resampler = &nibp->resampler;
    float length = NIBP_TICK_HZ / nibp->settings.rate_hz, left = length;
    bool beat = false;
    while (left > 0 && nibp->tick < LAST_TICK) {
        float room = 1 - resampler->filled, share = left < room ? left : room;
        float back = (left - share / 2) / length;
        if (usable && resampler->has_last)
            for (int i = 0; i < 2; i++)
                resampler->area[i] += share * (sample[i] + back * (resampler->last[i] - sample[i]));
        else
            resampler->missing = true;
        resampler->filled += share;
        left -= share;
        if (share < room)
            break;
        beat |= add_tick(nibp, resampler->missing ? NULL : resampler->area);
        resampler->area[0] = resampler->area[1] = resampler->filled = 0;
        resampler->missing = false;
    }
    resampler->has_last = usable;
    memcpy(resampler->last, sample, sizeof resampler->last);
    return beat;
}

static bool is_reading(float mmhg)
{
    return mmhg > LOWEST_MMHG && mmhg < HIGHEST_MMHG;
}

bool nibp_add_split(struct nibp *nibp, float mmhg, float pulses, bool saturated)
{
    /* The phase must be followed even while the pump drives the second channel off its scale. */
    if (saturated || !is_reading(pulses)) {
        nibp->detector.saturated = true;
        pulses = nibp->resampler.last[1];
    }
    return add_sample(nibp, (float[]){mmhg, pulses}, is_reading(mmhg));
}

bool nibp_add(struct nibp *nibp, float mmhg)
{
    return add_sample(nibp, (float[]){mmhg, mmhg}, is_reading(mmhg));
}

void nibp_add_gap(struct nibp *nibp, uint32_t samples)
{
    for (; samples > 0 && nibp->tick < LAST_TICK; samples--)
        add_sample(nibp, (float[]){0, 0}, false);
}
