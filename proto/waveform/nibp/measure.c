/* Chooses the sweep to measure on, and takes its upstrokes through to a result. */
#include "proto/waveform/nibp/stages.h"

#define LEAST_SWEEP_MMHG 25.0f
#define FASTEST_SWEEP 10.0f /* mmHg/s */
#define LONGEST_STRIDE_MMHG 12.0f

/* The filters still hold the pump's last push for this long. */
enum { SETTLING_TICKS = 15 };

static int rounded(float value)
{
    return (int)(value + 0.5f);
}

static struct nibp_sweep sweep_between(struct nibp *nibp, int first_tick, int last_tick)
{
    struct nibp_sweep sweep = {.begin = nibp->upstrokes, .end = nibp->upstrokes + nibp->count};
    for (struct nibp_upstroke *beat = sweep.begin; beat < sweep.end; beat++)
        beat->verdict = NIBP_BEAT_IGNORED;
    while (sweep.begin < sweep.end && sweep.begin->tick < first_tick)
        sweep.begin++;
    while (sweep.begin < sweep.end && sweep.end[-1].tick > last_tick)
        sweep.end--;
    return sweep;
}

/* How far the pressure moves in one period, where the beats are strong. */
static float stride_of(const struct nibp_sweep *sweep)
{
    const struct nibp_upstroke *first = NULL, *last = NULL;
    for (const struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++) {
        if (nibp_is_used(beat) && nibp_is_strong(sweep, beat)) {
            first = first ? first : beat;
            last = beat;
        }
    }
    if (first == last)
        return 0;
    return nibp_magnitude(nibp_pressure_of(last) - nibp_pressure_of(first)) * (float)sweep->period /
           (float)(last->tick - first->tick);
}

/* A hill that no circulation makes is an artefact's. But one that is too low or too narrow could
 * be shock, so its advice must send the nurse to the patient. */
static enum nibp_error check_plausible(const struct nibp_settings *settings,
                                       const struct nibp_result *result)
{
    int swing = result->sys - result->dia;
    if (result->dia >= result->map || result->map >= result->sys || result->sys > 300)
        return NIBP_MOVEMENT;
    if (swing < 10 || 7 * swing < result->sys || result->sys < (settings->neonate ? 30 : 45) ||
        result->dia < (settings->neonate ? 12 : 20))
        return NIBP_WEAK_PULSE;
    return NIBP_OK;
}

static struct nibp_result refusal(enum nibp_error error)
{
    return (struct nibp_result){.error = error};
}

static struct nibp_result read_envelope(const struct nibp *nibp, const struct nibp_sweep *sweep)
{
    const struct nibp_envelope *envelope = &nibp->envelope;
    enum nibp_error doubt = nibp_doubt(&nibp->settings, envelope, sweep);
    if (doubt != NIBP_OK)
        return refusal(doubt);
    struct nibp_pressures found = nibp_method_apply(&nibp->settings, envelope, sweep);
    if (found.sys <= found.map)
        return refusal(NIBP_SYSTOLIC_NOT_FOUND);
    if (found.dia <= 0)
        return refusal(NIBP_DIASTOLIC_NOT_FOUND);
    struct nibp_result result = {
        .sys = rounded(found.sys),
        .dia = rounded(found.dia),
        .map = rounded(found.map),
        .pulse = rounded(sweep->pulse),
        .amplitude = (float)envelope->heights[envelope->peak] / NIBP_HEIGHT_STEPS,
        .irregular = sweep->irregular,
        .on_inflation = sweep->rising,
    };
    for (const struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++) {
        result.beats_used += nibp_is_used(beat);
        result.beats_refused += !nibp_is_used(beat) && beat->verdict != NIBP_BEAT_IGNORED;
    }
    enum nibp_error error = check_plausible(&nibp->settings, &result);
    return error == NIBP_OK ? result : refusal(error);
}

static float speed_between(struct nibp_mark from, struct nibp_mark to)
{
    return nibp_magnitude(to.pressure - from.pressure) * NIBP_TICK_HZ /
           (float)(to.tick - from.tick + 1);
}

/* Why a sweep through a range of pressures left no envelope. */
static enum nibp_error explain_absence(const struct nibp_sweep *sweep)
{
    int balance = 0;
    for (const struct nibp_upstroke *beat = sweep->begin; beat < sweep->end; beat++)
        if (beat->verdict != NIBP_BEAT_IGNORED)
            balance += nibp_is_used(beat) ? 1 : -1;
    if (sweep->tall < NIBP_LEAST_PEAK)
        return NIBP_WEAK_PULSE;
    return balance > 0 ? NIBP_NO_MEASUREMENT : NIBP_MOVEMENT;
}

static struct nibp_result measure_sweep(struct nibp *nibp, struct nibp_sweep *sweep)
{
    if (!nibp_review(sweep))
        return refusal(explain_absence(sweep));
    sweep->stride = stride_of(sweep);
    if (sweep->stride > LONGEST_STRIDE_MMHG)
        return refusal(NIBP_TOO_FAST);
    if (!nibp_envelope_fit(&nibp->envelope, sweep))
        return refusal(explain_absence(sweep));
    return read_envelope(nibp, sweep);
}

static struct nibp_result measure_between(struct nibp *nibp, struct nibp_mark from,
                                          struct nibp_mark to)
{
    struct nibp_sweep sweep = sweep_between(nibp, from.tick + SETTLING_TICKS, to.tick);
    sweep.rising = to.pressure > from.pressure;
    nibp->envelope.count = 0;
    if (nibp_magnitude(to.pressure - from.pressure) < LEAST_SWEEP_MMHG)
        return refusal(NIBP_NO_MEASUREMENT);
    struct nibp_result result = measure_sweep(nibp, &sweep);
    bool hurried = speed_between(from, to) > FASTEST_SWEEP;
    return result.error != NIBP_OK && hurried ? refusal(NIBP_TOO_FAST) : result;
}

struct nibp_result nibp_measure(struct nibp *nibp)
{
    nibp_look_ahead(nibp);
    const struct nibp_phases *phases = &nibp->phases;
    struct nibp_result result = measure_between(nibp, phases->top, phases->bottom);
    bool only_released = result.error == NIBP_TOO_FAST || nibp->envelope.count == 0;
    if (only_released && phases->top.pressure - phases->start.pressure >= LEAST_SWEEP_MMHG &&
        speed_between(phases->start, phases->top) <= FASTEST_SWEEP)
        return measure_between(nibp, phases->start, phases->top);
    return result;
}

bool nibp_has_enough(struct nibp *nibp)
{
    struct nibp_result result = nibp_measure(nibp);
    if (result.error != NIBP_OK)
        return false;
    /* Far enough that a dip between two strong beats cannot pass for the hill's side. */
    const struct nibp_envelope *envelope = &nibp->envelope;
    int end = result.on_inflation ? envelope->count - 1 : 0;
    float beyond = nibp_magnitude(nibp_envelope_pressure(envelope, (float)end) -
                                  (float)(result.on_inflation ? result.sys : result.dia));
    float height = (float)envelope->heights[end] / envelope->heights[envelope->peak];
    return beyond >= 5 + (float)(result.sys - result.dia) / 10 &&
           height < (result.on_inflation ? 0.4f : 0.55f);
}

bool nibp_beat(const struct nibp *nibp, size_t index, struct nibp_beat *beat)
{
    for (int i = 0; i < nibp->count; i++) {
        const struct nibp_upstroke *upstroke = &nibp->upstrokes[i];
        if (upstroke->verdict == NIBP_BEAT_IGNORED || index-- > 0)
            continue;
        *beat = (struct nibp_beat){
            .seconds = (float)upstroke->tick / NIBP_TICK_HZ,
            .pressure = nibp_pressure_of(upstroke),
            .height = (float)upstroke->height / NIBP_HEIGHT_STEPS,
            .verdict = upstroke->verdict,
        };
        return true;
    }
    return false;
}
