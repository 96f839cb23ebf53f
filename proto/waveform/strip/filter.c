/* Turns either signal into an activity with one hump for each beat. All is built from one-pole
 * filters, which need no trigonometry and are stable at any rate. */
#include "proto/waveform/strip/stages.h"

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

void strip_filter_start(struct strip *strip)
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

void strip_filter_add(struct strip *strip, float sample)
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
