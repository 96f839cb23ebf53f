/* A sweep's rhythm, taken from where its beats are strongest and so surest. */
#include "proto/waveform/nibp/stages.h"

/* The tallest few upstrokes may all be artefacts. */
enum { TALL_RANK = 6 };

/* Beyond an ordinary pulse's height, taller is no surer: it may be a jolt. */
enum { FULL_VOTE_HEIGHT = 3 * NIBP_HEIGHT_STEPS / 2 };

/* How far from the usual period an irregular beat may come, and from the last an even one. */
enum { IRREGULAR_TOLERANCE = 65, EVEN_TOLERANCE = 20 };

int nibp_tallest_near(const struct nibp_sweep *sweep, const struct nibp_upstroke *beat, int ticks)
{
    const struct nibp_upstroke *other = beat;
    while (other > sweep->begin && beat->tick - other[-1].tick <= ticks)
        other--;
    int most = 0;
    for (; other < sweep->end && other->tick - beat->tick <= ticks; other++)
        if (other != beat && other->height > most)
            most = other->height;
    return most;
}

int nibp_tall_height(const struct nibp_sweep *sweep)
{
    int limit = INT32_MAX;
    for (int rank = 0; rank < TALL_RANK; rank++) {
        int most = 0;
        for (struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++)
            if (nibp_is_used(beat) && beat->height < limit && beat->height > most)
                most = beat->height;
        limit = most;
    }
    return limit;
}

/* Tall upstrokes count for much more, and so do those that repeat the last height and period. */
static int votes_for(const struct nibp_sweep *sweep, const struct nibp_upstroke *last,
                     const struct nibp_upstroke *beat, int previous)
{
    int lower = beat->height < last->height ? beat->height : last->height;
    int full = sweep->tall < FULL_VOTE_HEIGHT ? sweep->tall : FULL_VOTE_HEIGHT;
    int sixths = lower < full ? 6 * lower / full : 6;
    bool repeats = nibp_is_near(beat->height, last->height, NIBP_HEIGHT_TOLERANCE) &&
                   nibp_is_near(beat->tick - last->tick, previous, NIBP_PERIOD_TOLERANCE);
    return (1 + sixths * sixths) * (repeats ? 4 : 1) / 2;
}

int nibp_usual_period(const struct nibp_sweep *sweep)
{
    uint16_t votes[NIBP_PERIOD_MAX + 1] = {0};
    int total = 0, previous = 0;
    const struct nibp_upstroke *last = NULL;
    for (const struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++) {
        if (!nibp_is_used(beat) || 2 * beat->height < nibp_tallest_near(sweep, beat, NIBP_TICK_HZ))
            continue;
        int interval = last ? beat->tick - last->tick : 0;
        if (last && interval <= NIBP_PERIOD_MAX) {
            int weight = votes_for(sweep, last, beat, previous);
            votes[interval] += weight;
            total += weight;
        }
        previous = interval;
        last = beat;
    }
    int period = 0;
    for (int sum = 0; 2 * sum < total; sum += votes[period])
        period++;
    return period;
}

/* Irregular: in unbroken runs of strong beats, a fifth of the periods differ from the last. */
static bool is_irregular(const struct nibp_sweep *sweep)
{
    int count = 0, uneven = 0, previous = 0;
    const struct nibp_upstroke *last = NULL;
    for (const struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++) {
        /* An early beat looks disturbed too, but unlike a jolt it is weaker than the last. */
        if (beat->verdict == NIBP_BEAT_DISTURBED && (!last || beat->height > last->height)) {
            last = NULL;
            continue;
        }
        if (beat->verdict == NIBP_BEAT_IGNORED || !nibp_is_strong(sweep, beat))
            continue;
        int interval = last ? beat->tick - last->tick : 0;
        last = beat;
        if (!nibp_is_near(interval, sweep->period, IRREGULAR_TOLERANCE))
            continue;
        count++;
        uneven += previous && !nibp_is_near(interval, previous, EVEN_TOLERANCE);
        previous = interval;
    }
    return uneven >= 3 && 5 * uneven >= count;
}

/* Every beat next to a strong one is timed, whatever its verdict: in an irregular rhythm the early
 * beats are the weak and odd ones, and without them the pulse would read low. */
bool nibp_time_beats(struct nibp_sweep *sweep)
{
    sweep->irregular = is_irregular(sweep);
    int tolerance = sweep->irregular ? IRREGULAR_TOLERANCE : NIBP_PERIOD_TOLERANCE;
    int count = 0, ticks = 0;
    const struct nibp_upstroke *last = NULL;
    for (const struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++) {
        if (beat->verdict == NIBP_BEAT_IGNORED || 6 * beat->height < sweep->tall)
            continue;
        if (last && (nibp_is_strong(sweep, last) || nibp_is_strong(sweep, beat)) &&
            nibp_is_near(beat->tick - last->tick, sweep->period, tolerance)) {
            count++;
            ticks += beat->tick - last->tick;
        }
        last = beat;
    }
    if (count == 0)
        return false;
    sweep->pulse = (float)(60 * NIBP_TICK_HZ * count) / (float)ticks;
    return true;
}
