/* Beats can be believed for either of two reasons: each stands out from the noise, or they keep
 * time. Fibrillation has only the first, and a weak or oddly shaped pulse only the second; noise
 * has neither. The intervals of each kind are tallied apart, so a burst of noise adds to neither.
 */
#include "proto/waveform/strip/stages.h"

enum {
    LENGTH_MIN_MS = 5000,
    INTERVALS_MIN = 3,
    INTERVAL_MAX_MS = 4000, /* any longer is a pause, not a slow rhythm */
    ECG_RATE_MIN = 50,      /* Hz: any slower, and a QRS complex can fall between two samples */
    PULSE_MAX = 300,
    STEADY_RUN = 5, /* intervals: noise seldom keeps time for so long */
    /* A tally must cover this percentage of the strip; and more, by COVER_DOUBT divided among its
     * intervals, since a few can pass by luck. */
    COVER_MIN = 55,
    COVER_DOUBT = 180,
    /* Breathing changes a sinus interval by less than an eighth from one beat to the next. */
    UNEVEN_FRACTION = 8,
    /* The rhythm is irregular from this many uneven pairs, if they are a fifth of all. */
    UNEVEN_MIN = 3,
    UNEVEN_SHARE = 5,
};

static void tally_add(struct strip_tally *tally, uint32_t interval_ms)
{
    tally->intervals++;
    tally->total_ms += interval_ms;
}

static bool tally_covers(const struct strip_tally *tally, uint32_t length_ms)
{
    if (tally->intervals < INTERVALS_MIN)
        return false;
    /* On average one interval is cut in two by the strip's ends. */
    uint32_t covered_ms = tally->total_ms + tally->total_ms / tally->intervals;
    return 100 * covered_ms >= (COVER_MIN + COVER_DOUBT / tally->intervals) * length_ms;
}

static void run_add(struct strip_rhythm *rhythm, uint32_t interval_ms, bool continues)
{
    if (!continues) {
        rhythm->run = (struct strip_tally){0};
        rhythm->run_length = 0;
    }
    tally_add(&rhythm->run, interval_ms);
    if (++rhythm->run_length < STEADY_RUN)
        return;
    rhythm->steady.intervals += rhythm->run.intervals;
    rhythm->steady.total_ms += rhythm->run.total_ms;
    rhythm->run = (struct strip_tally){0};
}

void strip_rhythm_add(struct strip_rhythm *rhythm, const struct strip_peak *beat)
{
    uint32_t interval = beat->time_ms - rhythm->last_time_ms, before = rhythm->last_interval_ms;
    rhythm->paused |= rhythm->beats > 0 && interval > INTERVAL_MAX_MS;
    if (rhythm->beats++ == 0 || interval > INTERVAL_MAX_MS) {
        interval = 0;
        rhythm->distinct_run = 0;
    }
    rhythm->last_time_ms = beat->time_ms;
    rhythm->last_interval_ms = interval;
    rhythm->distinct_run = beat->distinct ? rhythm->distinct_run + 1 : 0;

    uint32_t change = interval > before ? interval - before : before - interval;
    bool even = 2 * UNEVEN_FRACTION * change < interval + before;
    run_add(rhythm, interval, even);
    if (rhythm->distinct_run >= 2)
        tally_add(&rhythm->distinct, interval);
    if (rhythm->distinct_run >= 3) {
        rhythm->pairs++;
        rhythm->uneven_pairs += !even;
    }
}

static struct strip_result refusal(enum strip_refusal why)
{
    return (struct strip_result){.refusal = why};
}

struct strip_result strip_rhythm_judge(const struct strip *strip, uint32_t length_ms)
{
    const struct strip_rhythm *rhythm = &strip->rhythm;
    bool is_ecg = strip->settings.signal == SIGNAL_ECG;
    if (is_ecg && strip->settings.rate < ECG_RATE_MIN)
        return refusal(STRIP_TOO_COARSE);
    if (length_ms < LENGTH_MIN_MS)
        return refusal(STRIP_TOO_SHORT);
    if (rhythm->beats <= INTERVALS_MIN)
        return refusal(STRIP_FLAT);
    /* The rate of the beats around it would hide a heart that stopped. */
    if (is_ecg && (rhythm->paused || length_ms - rhythm->last_time_ms > INTERVAL_MAX_MS))
        return refusal(STRIP_PAUSE);
    bool distinct = tally_covers(&rhythm->distinct, length_ms);
    bool steady = tally_covers(&rhythm->steady, length_ms);
    if (!distinct && !steady)
        return refusal(STRIP_NOISY);

    /* A long interval in an ECG is a real pause; in a steady PPG it is more likely a lost pulse. */
    const struct strip_tally *tally =
        steady && !(is_ecg && distinct) ? &rhythm->steady : &rhythm->distinct;
    uint32_t pulse = (60000 * tally->intervals + tally->total_ms / 2) / tally->total_ms;
    if (pulse > PULSE_MAX)
        return refusal(STRIP_NOISY);
    return (struct strip_result){
        .pulse = (int)pulse,
        .irregular = distinct && rhythm->uneven_pairs >= UNEVEN_MIN &&
                     UNEVEN_SHARE * rhythm->uneven_pairs >= rhythm->pairs,
    };
}
