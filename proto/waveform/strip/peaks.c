/* Finds the humps in the activity, and decides which are beats.
 *
 * A hump is measured against the highest in the 3 s before it and the highest in the 3 s after,
 * whichever is lower. So there is nothing to learn first, and neither one artefact nor a change of
 * gain hides the beats beside it. */
#include "proto/waveform/strip/stages.h"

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

void strip_peaks_add(struct strip *strip, uint32_t now_ms)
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

void strip_peaks_finish(struct strip *strip, uint32_t now_ms)
{
    while (strip->peaks.judged < strip->peaks.found)
        peak_judge(strip, now_ms);
}
