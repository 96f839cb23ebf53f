/* The artefact filter with hindsight: finds the rhythm where the beats are strongest, then judges
 * each beat's period and height by its neighbours on both sides. */
#include "proto/waveform/nibp/stages.h"

enum {
    TALL_RANK = 6,      /* the tallest few upstrokes may all be artefacts */
    NEIGHBOURS = 4,     /* the most that are compared on each side */
    EARLIEST_BEAT = 48, /* percent of a period; no rhythm brings two beats nearer than this */
    RIPPLE_REACH = 58,  /* nor this near, with one of them twice as tall */
};

/* No measurement is made on a steeper ramp: it is the pump or the release. */
#define STEEPEST_RAMP NIBP_SLOPE_STEPS(20)

static bool is_used(const struct nibp_upstroke *beat)
{
    return beat->verdict == NIBP_BEAT_USED;
}

/* The nearest used beat before (-1) or after (1) this one, or NULL. */
static const struct nibp_upstroke *neighbour(const struct nibp_sweep *sweep,
                                             const struct nibp_upstroke *beat, int direction)
{
    const struct nibp_upstroke *last = direction < 0 ? sweep->begin : sweep->end - 1;
    while (beat != last) {
        beat += direction;
        if (is_used(beat))
            return beat;
    }
    return NULL;
}

/* The height of the tallest other upstroke within `ticks`, whatever its verdict. */
static int tallest_near(const struct nibp_sweep *sweep, const struct nibp_upstroke *beat, int ticks)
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

static int tall_height(const struct nibp_sweep *sweep)
{
    int limit = INT32_MAX;
    for (int rank = 0; rank < TALL_RANK; rank++) {
        int most = 0;
        for (struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++)
            if (is_used(beat) && beat->height < limit && beat->height > most)
                most = beat->height;
        limit = most;
    }
    return limit;
}

/* The median time between upstrokes that stand out, the taller counting for much more. */
static int usual_period(const struct nibp_sweep *sweep)
{
    uint16_t votes[NIBP_PERIOD_MAX + 1] = {0};
    int total = 0;
    const struct nibp_upstroke *last = NULL;
    for (struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++) {
        if (!is_used(beat) || 2 * beat->height < tallest_near(sweep, beat, NIBP_TICK_HZ))
            continue;
        if (last && beat->tick - last->tick <= NIBP_PERIOD_MAX) {
            int lower = beat->height < last->height ? beat->height : last->height;
            int tenths = lower < sweep->tall ? 10 * lower / sweep->tall : 10;
            votes[beat->tick - last->tick] += tenths * tenths;
            total += tenths * tenths;
        }
        last = beat;
    }
    int period = 0;
    for (int sum = 0; 2 * sum < total; sum += votes[period])
        period++;
    return period;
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

/* Two successive beats of one height are the artery's doing, unless they are far out. */
static bool is_confirmed(const struct nibp_sweep *sweep, const struct nibp_upstroke *beat,
                         int usual)
{
    for (int direction = -1; direction <= 1; direction += 2) {
        const struct nibp_upstroke *other = neighbour(sweep, beat, direction);
        if (other && nibp_is_near(other->height, beat->height, 12) &&
            nibp_is_near(nibp_distance(other->tick, beat->tick), sweep->period, 12))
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
    return beat->height < tallest_near(sweep, beat, sweep->period * EARLIEST_BEAT / 100) ||
           2 * beat->height < tallest_near(sweep, beat, sweep->period * RIPPLE_REACH / 100);
}

/* All are judged before any is marked, so that no verdict depends on the order of judging. */
static void refuse(struct nibp_sweep *sweep, enum nibp_verdict verdict,
                   bool (*test)(const struct nibp_sweep *, const struct nibp_upstroke *))
{
    for (struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++)
        beat->failed = is_used(beat) && test(sweep, beat);
    for (struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++)
        if (beat->failed)
            beat->verdict = verdict;
}

/* The pulse and its regularity, from unbroken runs of clear beats. */
static bool time_beats(struct nibp_sweep *sweep)
{
    int count = 0, ticks = 0, uneven = 0, previous = 0;
    const struct nibp_upstroke *last = NULL;
    for (struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++) {
        if (beat->verdict == NIBP_BEAT_DISTURBED)
            last = NULL;
        if (!is_used(beat) || 5 * beat->height < 2 * sweep->tall)
            continue;
        int interval = last ? beat->tick - last->tick : 0;
        last = beat;
        sweep->strong++;
        if (!nibp_is_near(interval, sweep->period, 60))
            continue;
        count++;
        ticks += interval;
        uneven += previous && !nibp_is_near(interval, previous, 20);
        previous = interval;
    }
    if (count == 0)
        return false;
    sweep->pulse = (float)(60 * NIBP_TICK_HZ * count) / (float)ticks;
    sweep->irregular = uneven >= 3 && 5 * uneven >= count;
    return true;
}

/* An amplifier needs two beats to recover from saturation. */
static void refuse_spoilt(struct nibp_sweep *sweep)
{
    int until = -1;
    for (struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++) {
        if (beat->saturated)
            until = beat->tick + 5 * sweep->period / 2;
        if (is_used(beat) && (beat->spoilt || beat->tick <= until))
            beat->verdict = NIBP_BEAT_DISTURBED;
    }
}

bool nibp_review(struct nibp_sweep *sweep)
{
    for (struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++)
        if (nibp_distance(beat->drift, 0) < STEEPEST_RAMP)
            beat->verdict = NIBP_BEAT_USED;
    sweep->tall = tall_height(sweep);
    sweep->period = sweep->tall > 0 ? usual_period(sweep) : 0;
    if (sweep->period == 0)
        return false;
    refuse(sweep, NIBP_BEAT_IGNORED, is_ripple);
    refuse_spoilt(sweep);
    refuse(sweep, NIBP_BEAT_DISTURBED, is_disturbed);
    sweep->tall = tall_height(sweep);
    if (!time_beats(sweep))
        return false;
    if (!sweep->irregular)
        refuse(sweep, NIBP_BEAT_OFF_RHYTHM, is_off_rhythm);
    refuse(sweep, NIBP_BEAT_OFF_HEIGHT, is_off_height);
    return true;
}
