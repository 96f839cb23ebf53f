#include "proto/waveform/arm.h"
#include "proto/waveform/strip.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

enum { RATE = 250, MINUTE = 60 * RATE };

static void a_seed_repeats_its_recording(void **state)
{
    (void)state;
    static float first[MINUTE], second[MINUTE];
    struct arm_settings settings = arm_defaults();
    struct arm_recording recording = {.rate_hz = RATE};
    size_t count = arm_record(&settings, &recording, first, MINUTE);
    assert_int_equal(arm_record(&settings, &recording, second, MINUTE), count);
    assert_memory_equal(first, second, sizeof first);
    settings.seed++;
    assert_int_equal(arm_record(&settings, &recording, second, 1000), 1000);
    assert_memory_not_equal(first, second, sizeof first);
}

static void the_artery_has_the_mean_pressure_that_is_claimed(void **state)
{
    (void)state;
    struct arm_settings settings = arm_defaults();
    struct arm arm;
    arm_start(&arm, &settings);
    float mean = 0;
    for (int i = 0; i < MINUTE; i++) {
        arm_step(&arm, 1.0f / RATE, 0);
        mean += arm.arterial / MINUTE;
    }
    assert_float_equal(mean, arm_map(&settings), 1);
}

static float swing_at(float cuff)
{
    struct arm_settings settings = arm_defaults();
    settings.noise = 0;
    struct arm arm;
    arm_start(&arm, &settings);
    float low = INFINITY, high = -INFINITY;
    for (int i = 0; i < 5 * RATE; i++) {
        float sample = arm_step(&arm, 1.0f / RATE, cuff);
        low = fminf(low, sample);
        high = fmaxf(high, sample);
    }
    return high - low;
}

static void pulses_are_greatest_near_the_mean_pressure(void **state)
{
    (void)state;
    float greatest = swing_at(95);
    assert_float_equal(greatest, 2, 0.6f);
    assert_true(swing_at(75) < 0.85f * greatest && swing_at(115) < 0.85f * greatest);
    assert_true(swing_at(170) < 0.2f * greatest && swing_at(0) == 0);
}

static void the_ecg_and_ppg_follow_the_heart(void **state)
{
    (void)state;
    struct arm_settings settings = arm_defaults();
    for (int rhythm = ARM_REGULAR; rhythm <= ARM_FIBRILLATION; rhythm++) {
        for (int signal = SIGNAL_ECG; signal <= SIGNAL_PPG; signal++) {
            struct arm arm;
            struct strip strip;
            settings.rhythm = rhythm;
            arm_start(&arm, &settings);
            strip_start(&strip, &(struct strip_settings){.signal = signal, .rate = RATE});
            for (int i = 0; i < MINUTE; i++) {
                arm_step(&arm, 1.0f / RATE, 0);
                strip_add(&strip, signal == SIGNAL_ECG ? arm_ecg(&arm) : arm_ppg(&arm));
            }
            struct strip_result result = strip_finish(&strip);
            assert_in_range(result.pulse, 68, 76);
            assert_int_equal(result.irregular, rhythm == ARM_FIBRILLATION);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_seed_repeats_its_recording),
        cmocka_unit_test(the_artery_has_the_mean_pressure_that_is_claimed),
        cmocka_unit_test(pulses_are_greatest_near_the_mean_pressure),
        cmocka_unit_test(the_ecg_and_ppg_follow_the_heart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
