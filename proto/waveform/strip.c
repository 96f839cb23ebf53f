/* The pulse in an ECG or PPG: samples become activity, activity beats, and beats a rhythm. */
#include "proto/waveform/strip.h"

/* Turns either signal into an activity with one hump for each beat. All is built from one-pole
 * filters, which need no trigonometry and are stable at any rate. */

/* A QRS complex has its energy between these. T and P waves and drift lie below them, and muscle
 * and mains above. The envelope merges the complex's lobes. */
#define ECG_LOW_HZ 8.0f
#define ECG_HIGH_HZ 25.0f
#define ECG_ENVELOPE_HZ 5.0f
/* Noise's envelope seldom passes twice its mean; a QRS complex's does, even at 250 a minute. */
#define ECG_CONTRAST 2.0f
#define ECG_BACKGROUND_HZ 0.3f

/* A pulse's upstroke takes about 0.1 s. */
#define PPG_HIGH_HZ 12.0f
/* An artery fills faster than it empties, whereas noise falls as steeply as it rises. */
#define PPG_CONTRAST 1.2f
#define PPG_BACKGROUND_HZ 0.1f
#define PPG_DRIFT_HZ 0.15f

#define SAMPLE_MAX 1e12f

static float gain_for(float hz, int rate)
{
    /* Close to 1 - exp(-step), so that the filters are the same at every rate. */
    float step = 6.2832f * hz / (float)rate;
    return 1 - 1 / (1 + step + step * step / 2);
}

static float follow(float *state, float input, float gain)
{
    return *state += gain * (input - *state);
}

static void strip_filter_start(struct strip *strip)
{
    int rate = strip->settings.rate;
    bool is_ecg = strip->settings.signal == SIGNAL_ECG;
    strip->filter = (struct strip_filter){
        .low_gain = gain_for(is_ecg ? ECG_HIGH_HZ : PPG_HIGH_HZ, rate),
        .high_gain = gain_for(is_ecg ? ECG_LOW_HZ : PPG_DRIFT_HZ, rate),
        .smooth_gain = gain_for(ECG_ENVELOPE_HZ, rate),
        .background_gain = gain_for(is_ecg ? ECG_BACKGROUND_HZ : PPG_BACKGROUND_HZ, rate),
    };
}

/* The activity is the envelope of the QRS band, and the background follows its mean. */
static void ecg_add(struct strip_filter *filter, float value)
{
    for (int i = 0; i < STRIP_HIGH_PASSES; i++)
        value -= follow(&filter->high[i], value, filter->high_gain);
    follow(&filter->activity, value < 0 ? -value : value, filter->smooth_gain);
    follow(&filter->background, ECG_CONTRAST * filter->activity, filter->background_gain);
}

/* The activity is the rising slope, and the background holds the steepest recent fall. */
static void ppg_add(struct strip_filter *filter, float slope)
{
    slope -= follow(&filter->high[0], slope, filter->high_gain);
    filter->activity = slope > 0 ? slope : 0;
    if (follow(&filter->background, 0, filter->background_gain) < -PPG_CONTRAST * slope)
        filter->background = -PPG_CONTRAST * slope;
}

static void strip_filter_add(struct strip *strip, float sample)
{
    struct strip_filter *filter = &strip->filter;
    if (sample > -SAMPLE_MAX && sample < SAMPLE_MAX)
        filter->input = sample;
    /* Counting from the first sample spares the filters a step, and floats a large offset. */
    if (strip->samples == 0)
        filter->origin = filter->input;

    float value = filter->input - filter->origin, before = filter->low[STRIP_LOW_PASSES - 1];
    for (int i = 0; i < STRIP_LOW_PASSES; i++)
        value = follow(&filter->low[i], value, filter->low_gain);
    if (strip->settings.signal == SIGNAL_ECG)
        ecg_add(filter, value);
    else
        ppg_add(filter, (value - before) * (float)strip->settings.rate);
}

/* Beats can be believed for either of two reasons: each stands out from the noise, or they keep
 * time. Fibrillation has only the first, and a weak or oddly shaped pulse only the second; noise
 * has neither. The intervals of each kind are tallied apart, so a burst of noise adds to neither.
 */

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

static void strip_rhythm_add(struct strip_rhythm *rhythm, const struct strip_peak *beat)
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

static struct strip_result strip_rhythm_judge(const struct strip *strip, uint32_t length_ms)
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

/* Finds the humps in the activity, and decides which are beats.
 *
 * A hump is measured against the highest in the 3 s before it and the highest in the 3 s after,
 * whichever is lower. So there is nothing to learn first, and neither one artefact nor a change of
 * gain hides the beats beside it. */

enum {
    REFRACTORY_MS = 180, /* no heart beats again sooner */
    REACH_MS = 3000,
    USUAL_RUN = 4,     /* distinct beats in a row, before they count as usual */
    ECG_ECHO_MS = 360, /* a steep T wave comes within this of its beat, */
    PPG_ECHO_MS = 450, /* a pulse's reflected wave within this, */
    HERALD_MS = 300,   /* and a P wave within this before it */
    DELAY_MS = 45,     /* the filters' */
};

/* Of the neighbours' height: an ectopic beat may be thrice a normal one. */
#define BEAT_SHARE 0.22f
/* Of the usual beat's height, so that a pause does not fill with noise. */
#define USUAL_SHARE 0.15f
#define ECHO_SHARE 0.55f       /* of the beat's height */
#define ECG_HEIGHT_MIN 0.0025f /* the activity of a QRS complex of about 0.05 mV */

static struct strip_peak *peak_at(struct strip_peaks *peaks, uint32_t number)
{
    return &peaks->ring[number % STRIP_PEAKS];
}

/* The highest of the peaks from `from` to before `to` that are within `reach_ms` of `peak`. */
static float highest_near(struct strip_peaks *peaks, const struct strip_peak *peak, uint32_t from,
                          uint32_t to, uint32_t reach_ms)
{
    float highest = 0;
    for (uint32_t number = from; number < to; number++) {
        const struct strip_peak *other = peak_at(peaks, number);
        if (other->time_ms + reach_ms >= peak->time_ms &&
            other->time_ms <= peak->time_ms + reach_ms && other->height > highest)
            highest = other->height;
    }
    return highest;
}

static float neighbours_height(struct strip_peaks *peaks, uint32_t number, uint32_t now_ms)
{
    const struct strip_peak *peak = peak_at(peaks, number);
    uint32_t oldest = peaks->found > STRIP_PEAKS ? peaks->found - STRIP_PEAKS : 0;
    float before = highest_near(peaks, peak, oldest, number, REACH_MS);
    float after = highest_near(peaks, peak, number + 1, peaks->found, REACH_MS);
    /* Near either end of the strip, one side may be too short to hold a beat. */
    if (peak->time_ms < REACH_MS && before < BEAT_SHARE * after)
        return after;
    if (now_ms - peak->time_ms < REACH_MS && after < BEAT_SHARE * before)
        return before;
    return before < after ? before : after;
}

static bool peak_is_beat(struct strip *strip, uint32_t number, uint32_t now_ms)
{
    struct strip_peaks *peaks = &strip->peaks;
    const struct strip_peak *peak = peak_at(peaks, number), *last = &peaks->last_beat;
    uint32_t echo_ms = strip->settings.signal == SIGNAL_ECG ? ECG_ECHO_MS : PPG_ECHO_MS;
    if (peak->time_ms - last->time_ms < echo_ms && peak->height < ECHO_SHARE * last->height)
        return false;
    if (peak->height < ECHO_SHARE * highest_near(peaks, peak, number + 1, peaks->found, HERALD_MS))
        return false;
    return peak->height >= BEAT_SHARE * neighbours_height(peaks, number, now_ms) &&
           peak->height >= USUAL_SHARE * peaks->usual_height;
}

/* One tall beat lifts it little, so that no artefact can put it above the beats that follow. */
static void usual_height_follow(struct strip_peaks *peaks, float height)
{
    float usual = peaks->usual_height > 0 ? peaks->usual_height : height;
    peaks->usual_height = usual + ((height < 2 * usual ? height : 2 * usual) - usual) / 8;
}

static void peak_judge(struct strip *strip, uint32_t now_ms)
{
    struct strip_peaks *peaks = &strip->peaks;
    uint32_t number = peaks->judged++;
    if (!peak_is_beat(strip, number, now_ms))
        return;
    const struct strip_peak *beat = peak_at(peaks, number);
    peaks->last_beat = *beat;
    strip_rhythm_add(&strip->rhythm, beat);
    if (strip->rhythm.distinct_run >= USUAL_RUN)
        usual_height_follow(peaks, beat->height);
    if (strip->settings.on_beat)
        strip->settings.on_beat(strip->settings.context,
                                beat->time_ms > DELAY_MS ? beat->time_ms - DELAY_MS : 0,
                                beat->distinct);
}

/* Of two humps within the refractory time, only the higher is kept. */
static void hump_end(struct strip *strip)
{
    struct strip_peaks *peaks = &strip->peaks;
    struct strip_peak hump = peaks->rising, *newest = peak_at(peaks, peaks->found - 1);
    peaks->rising.height = 0;
    if (strip->settings.signal == SIGNAL_ECG && hump.height < ECG_HEIGHT_MIN)
        return;
    if (peaks->found == peaks->judged || hump.time_ms - newest->time_ms >= REFRACTORY_MS)
        *peak_at(peaks, peaks->found++) = hump;
    else if (hump.height > newest->height)
        *newest = hump;
}

/* Follows the filter's newest output, and passes on each beat once its neighbours are known. */
static void strip_peaks_add(struct strip *strip, uint32_t now_ms)
{
    struct strip_peaks *peaks = &strip->peaks;
    float activity = strip->filter.activity;
    /* A hump rises to half as much again as the trough before it, and ends on falling as far. */
    if (activity > peaks->rising.height && activity > 1.5f * peaks->trough) {
        peaks->rising = (struct strip_peak){now_ms, activity, activity > strip->filter.background};
    } else if (1.5f * activity < peaks->rising.height) {
        hump_end(strip);
        peaks->trough = activity;
    } else if (activity < peaks->trough) {
        peaks->trough = activity;
    }
    while (peaks->judged < peaks->found &&
           now_ms - peak_at(peaks, peaks->judged)->time_ms >= REACH_MS)
        peak_judge(strip, now_ms);
}

static void strip_peaks_finish(struct strip *strip, uint32_t now_ms)
{
    while (strip->peaks.judged < strip->peaks.found)
        peak_judge(strip, now_ms);
}

static const struct {
    const char *code, *advice;
} refusals[] = {
    [STRIP_ANSWERED] = {"", ""},
    [STRIP_TOO_SHORT] = {"too_short", "The strip is too short. Record at least 10 seconds."},
    [STRIP_TOO_COARSE] = {"rate_too_low", "An ECG needs at least 50 samples a second."},
    [STRIP_FLAT] = {"no_signal", "No beats were found. Check the patient, then the sensor."},
    [STRIP_PAUSE] = {"pause",
                     "The beats stopped for over 4 seconds. Check the patient, then the leads."},
    [STRIP_NOISY] = {"noisy", "The beats are unclear. Check the patient, then the sensor, and "
                              "record again at rest."},
};

static uint32_t elapsed_ms(const struct strip *strip)
{
    return strip->samples * 1000 / (uint32_t)strip->settings.rate;
}

void strip_start(struct strip *strip, const struct strip_settings *settings)
{
    *strip = (struct strip){.settings = *settings};
    strip_filter_start(strip);
}

void strip_add(struct strip *strip, float sample)
{
    if (strip->samples >= (uint32_t)strip->settings.rate * SIGNAL_SECONDS_MAX)
        return;
    strip_filter_add(strip, sample);
    strip_peaks_add(strip, elapsed_ms(strip));
    strip->samples++;
}

struct strip_result strip_finish(struct strip *strip)
{
    strip_peaks_finish(strip, elapsed_ms(strip));
    return strip_rhythm_judge(strip, elapsed_ms(strip));
}

struct strip_result strip_measure(const struct strip_settings *settings, const float *samples,
                                  size_t count)
{
    struct strip strip;
    strip_start(&strip, settings);
    for (size_t i = 0; i < count; i++)
        strip_add(&strip, samples[i]);
    return strip_finish(&strip);
}

const char *strip_refusal_code(enum strip_refusal refusal)
{
    return refusals[refusal].code;
}

const char *strip_advice(enum strip_refusal refusal)
{
    return refusals[refusal].advice;
}
