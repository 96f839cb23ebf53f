/* A finished sweep's rhythm, and the verdict on each of its beats. */
#include "proto/waveform/nibp/stages.h"

/* A sweep's rhythm, taken from where its beats are strongest and so surest. */

/* The tallest few upstrokes may all be artefacts. */
enum { TALL_RANK = 6 };

/* Beyond an ordinary pulse's height, taller is no surer: it may be a jolt. */
enum { FULL_VOTE_HEIGHT = 3 * NIBP_HEIGHT_STEPS / 2 };

/* How far from the usual period an irregular beat may come, and from the last an even one. */
enum { IRREGULAR_TOLERANCE = 65, EVEN_TOLERANCE = 20 };

/* The height of the tallest other upstroke within `ticks`, whatever its verdict. */
static int nibp_tallest_near(const struct nibp_sweep *sweep, const struct nibp_upstroke *beat,
                             int ticks)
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

/* A height that the sweep's strongest few used beats reach, or 0. */
static int nibp_tall_height(const struct nibp_sweep *sweep)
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

/* The median time, in ticks, between upstrokes that stand out; or 0. */
static int nibp_usual_period(const struct nibp_sweep *sweep)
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
/* Sets the sweep's pulse and regularity. Returns false if no two beats are a period apart. */
static bool nibp_time_beats(struct nibp_sweep *sweep)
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

/* The artefact filter with hindsight: judges each beat's shape, period and height by its
 * neighbours on both sides. */

enum {
    NEIGHBOURS = 4,     /* the most that are compared on each side */
    EARLIEST_BEAT = 48, /* percent of a period; no rhythm brings two beats nearer than this */
    RIPPLE_REACH = 58,  /* nor this near, with one of them twice as tall */
    DEEPER_DIP = 33,    /* than usual, in percent of the beat's own slope */
    LEAST_DIP = 15,     /* and in percent of a tall beat's, below which it is noise */
};

/* No measurement is made on a steeper ramp: it is the pump or the release. */
#define STEEPEST_RAMP NIBP_SLOPE_STEPS(20)

/* The nearest used beat before (-1) or after (1) this one, or NULL. */
static const struct nibp_upstroke *neighbour(const struct nibp_sweep *sweep,
                                             const struct nibp_upstroke *beat, int direction)
{
    const struct nibp_upstroke *last = direction < 0 ? sweep->begin : sweep->end - 1;
    while (beat != last) {
        beat += direction;
        if (nibp_is_used(beat))
            return beat;
    }
    return NULL;
}

enum trait { HEIGHT, WIDTH, DRIFT };

static int16_t trait_of(const struct nibp_upstroke *beat, enum trait trait)
{
    return (int16_t)(trait == HEIGHT ? beat->height : trait == WIDTH ? beat->width : beat->drift);
}

/* The median over the beat and up to `reach` used beats on each side. */
static int local_median(const struct nibp_sweep *sweep, const struct nibp_upstroke *beat,
                        enum trait trait, int reach)
{
    int16_t values[2 * NEIGHBOURS + 1] = {trait_of(beat, trait)};
    int count = 1;
    for (int direction = -1; direction <= 1; direction += 2) {
        const struct nibp_upstroke *other = beat;
        for (int i = 0; i < reach && (other = neighbour(sweep, other, direction)); i++)
            values[count++] = trait_of(other, trait);
    }
    return nibp_select(values, count, (count - 1) / 2);
}

/* Movement is slower than a pulse's upstroke, and tilts the ramp under it. */
static bool is_disturbed(const struct nibp_sweep *sweep, const struct nibp_upstroke *beat)
{
    int tilt = nibp_distance(beat->drift, local_median(sweep, beat, DRIFT, NEIGHBOURS));
    int height = local_median(sweep, beat, HEIGHT, NEIGHBOURS);
    return tilt * beat->width / 10 > height / 4 + sweep->tall / 10 ||
           (100 * beat->width > 130 * local_median(sweep, beat, WIDTH, NEIGHBOURS) &&
            beat->height > height + sweep->tall / 10);
}

/* The lower third, since disturbances only ever deepen a dip. */
static int usual_dip(const struct nibp_sweep *sweep)
{
    int16_t dips[64] = {0};
    int count = 0;
    for (struct nibp_upstroke *beat = sweep->begin; beat < sweep->end && count < 64; beat++)
        if (nibp_is_used(beat) && 3 * beat->height > sweep->tall)
            dips[count++] = beat->dip;
    return nibp_select(dips, count, count / 3);
}

static bool is_punctual(const struct nibp_sweep *sweep, const struct nibp_upstroke *beat,
                        int direction)
{
    const struct nibp_upstroke *other = neighbour(sweep, beat, direction);
    return other && nibp_is_near(nibp_distance(other->tick, beat->tick), sweep->period,
                                 NIBP_PERIOD_TOLERANCE / 2);
}

/* A pulse rises out of the calm end of diastole. Shivering and rubbing fall as steeply as they
 * rise, and put other tall upstrokes between the beats. So may a round or notched pulse, but that
 * keeps time. */
static bool is_shaken(const struct nibp_sweep *sweep, const struct nibp_upstroke *beat)
{
    if (is_punctual(sweep, beat, -1) && is_punctual(sweep, beat, 1))
        return false;
    int other = nibp_tallest_near(sweep, beat, sweep->period * EARLIEST_BEAT / 100);
    int deeper = beat->dip - sweep->dip;
    return (deeper > DEEPER_DIP && deeper * beat->height > LEAST_DIP * sweep->tall) ||
           (2 * other > beat->height && 4 * other > sweep->tall);
}

/* Two successive beats of one height are the artery's doing, unless they are far out. */
static bool is_confirmed(const struct nibp_sweep *sweep, const struct nibp_upstroke *beat,
                         int usual)
{
    for (int direction = -1; direction <= 1; direction += 2) {
        const struct nibp_upstroke *other = neighbour(sweep, beat, direction);
        if (other && nibp_is_near(other->height, beat->height, 12) &&
            is_punctual(sweep, beat, direction))
            return beat->height < 2 * usual && 2 * beat->height > usual;
    }
    return false;
}

/* The fewer the beats, the sharper a true peak is among them, and the fewer are compared. */
static bool is_off_height(const struct nibp_sweep *sweep, const struct nibp_upstroke *beat)
{
    int usual = local_median(sweep, beat, HEIGHT,
                             sweep->strong < 12   ? 1
                             : sweep->strong < 24 ? 2
                                                  : 3);
    int tolerance = sweep->irregular ? 3 * NIBP_HEIGHT_TOLERANCE / 2 : NIBP_HEIGHT_TOLERANCE;
    return !nibp_is_near(beat->height, usual, tolerance) &&
           nibp_distance(beat->height, usual) > sweep->tall / 12 &&
           !is_confirmed(sweep, beat, usual);
}

/* In rhythm is one period from another beat, or two if the one between was lost. */
static bool is_off_rhythm(const struct nibp_sweep *sweep, const struct nibp_upstroke *beat)
{
    for (struct nibp_upstroke *other = sweep->begin; other < sweep->end; other++) {
        int ticks = nibp_distance(other->tick, beat->tick);
        if (other->verdict != NIBP_BEAT_IGNORED &&
            (nibp_is_near(ticks, sweep->period, NIBP_PERIOD_TOLERANCE) ||
             nibp_is_near(ticks, 2 * sweep->period, NIBP_PERIOD_TOLERANCE / 2)))
            return false;
    }
    return true;
}

static bool is_ripple(const struct nibp_sweep *sweep, const struct nibp_upstroke *beat)
{
    return beat->height < nibp_tallest_near(sweep, beat, sweep->period * EARLIEST_BEAT / 100) ||
           2 * beat->height < nibp_tallest_near(sweep, beat, sweep->period * RIPPLE_REACH / 100);
}

/* All are judged before any is marked, so that no verdict depends on the order of judging. */
static void refuse(struct nibp_sweep *sweep, enum nibp_verdict verdict,
                   bool (*test)(const struct nibp_sweep *, const struct nibp_upstroke *))
{
    for (struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++)
        beat->failed = nibp_is_used(beat) && test(sweep, beat);
    for (struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++)
        if (beat->failed)
            beat->verdict = verdict;
}

/* A beat that looks sound in the midst of a disturbance only happens to. */
static bool is_surrounded(const struct nibp_sweep *sweep, const struct nibp_upstroke *beat)
{
    bool before = false, after = false;
    for (const struct nibp_upstroke *other = sweep->begin; other < sweep->end; other++) {
        if (other->verdict == NIBP_BEAT_DISTURBED &&
            2 * nibp_distance(other->tick, beat->tick) < 3 * sweep->period) {
            before |= other < beat;
            after |= other > beat;
        }
    }
    return before && after;
}

/* An amplifier needs two beats to recover from saturation. */
static void refuse_spoilt(struct nibp_sweep *sweep)
{
    int until = -1;
    for (struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++) {
        if (beat->saturated)
            until = beat->tick + 5 * sweep->period / 2;
        if (nibp_is_used(beat) && (beat->spoilt || beat->tick <= until))
            beat->verdict = NIBP_BEAT_DISTURBED;
    }
}

bool nibp_review(struct nibp_sweep *sweep)
{
    for (struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++)
        if (nibp_distance(beat->drift, 0) < STEEPEST_RAMP)
            beat->verdict = NIBP_BEAT_USED;
    sweep->tall = nibp_tall_height(sweep);
    sweep->period = sweep->tall > 0 ? nibp_usual_period(sweep) : 0;
    if (sweep->period == 0)
        return false;
    refuse(sweep, NIBP_BEAT_IGNORED, is_ripple);
    refuse_spoilt(sweep);
    sweep->dip = usual_dip(sweep);
    refuse(sweep, NIBP_BEAT_DISTURBED, is_shaken);
    refuse(sweep, NIBP_BEAT_DISTURBED, is_disturbed);
    sweep->tall = nibp_tall_height(sweep);
    refuse(sweep, NIBP_BEAT_DISTURBED, is_surrounded);
    if (!nibp_time_beats(sweep))
        return false;
    for (const struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++)
        sweep->strong += nibp_is_used(beat) && nibp_is_strong(sweep, beat);
    if (!sweep->irregular)
        refuse(sweep, NIBP_BEAT_OFF_RHYTHM, is_off_rhythm);
    refuse(sweep, NIBP_BEAT_OFF_HEIGHT, is_off_height);
    return true;
}
