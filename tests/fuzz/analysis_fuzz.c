/* The cuff and strip analyses. Random bytes never look like a pulse, so the first few choose a
 * simulated arm and the rest spoil its trace, eight bytes to a stretch. */
#include <math.h>

#include "daemon/formats/waveforms.h"
#include "proto/waveform/arm.h"
#include "proto/waveform/strip.h"
#include "tests/fuzz/fuzz.h"

enum { SAMPLES_MAX = 6000, STRETCH_SIZE = 8 };

static size_t trace_record(struct span *input, float rate, float samples[SAMPLES_MAX])
{
    struct arm_settings arm = arm_defaults();
    arm.dia = 20 + (float)fuzz_take_byte(input) / 2;
    arm.sys = arm.dia + 5 + (float)fuzz_take_byte(input) / 2;
    arm.pulse = 20 + (float)fuzz_take_byte(input);
    arm.rhythm = fuzz_take_byte(input) % (ARM_ECTOPIC + 1);
    arm.strength = (float)fuzz_take_byte(input) / 64;
    struct arm_recording sweep = {.rate_hz = rate,
                                  .sweep = fuzz_take_byte(input) % (ARM_INFLATION + 1)};
    return arm_record(&arm, &sweep, samples, SAMPLES_MAX);
}

/* Replaces a stretch with any value or a gap, or shifts it by that value. */
static void trace_spoil(const char bytes[STRETCH_SIZE], float *samples, size_t count)
{
    struct {
        uint16_t start;
        uint8_t length, shifts;
        float value;
    } stretch;
    memcpy(&stretch, bytes, STRETCH_SIZE);
    size_t start = stretch.start % count;
    for (size_t i = start; i < count && i <= start + stretch.length; i++) {
        float value = stretch.value + (stretch.shifts & 1 ? samples[i] : 0);
        samples[i] = isfinite(value) ? value : NAN;
    }
}

void fuzz(struct span input)
{
    static float samples[SAMPLES_MAX], ramp[SAMPLES_MAX];
    unsigned pace = fuzz_take_byte(&input);
    float rate = pace == UINT8_MAX ? SIGNAL_RATE_MAX : (float)(SIGNAL_RATE_MIN + pace);
    struct nibp_settings settings = {
        .rate_hz = rate, .method = fuzz_take_byte(&input) % NIBP_METHODS, .neonate = pace & 2};
    struct nibp nibp;
    size_t count = trace_record(&input, rate, samples);
    for (size_t at = 0; at + STRETCH_SIZE <= input.size; at += STRETCH_SIZE)
        trace_spoil(input.start + at, samples, count);

    struct nibp_result result = trace_measure(&nibp, &settings, samples, count);
    assert(result.error || (result.dia < result.map && result.map < result.sys));
    nibp_ramp(samples, count, rate, ramp);

    struct strip_settings analysis = {.signal = pace & 1 ? SIGNAL_ECG : SIGNAL_PPG,
                                      .rate = (int)rate};
    struct strip_result rhythm = strip_measure(&analysis, samples, count);
    assert(rhythm.refusal || rhythm.pulse > 0);
}
