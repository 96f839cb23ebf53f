#include "proto/waveform/strip/stages.h"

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
