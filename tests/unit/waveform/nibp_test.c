#include "proto/waveform/arm.h"
#include "proto/waveform/nibp.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

enum { RATE = 100, CAPACITY = 180 * NIBP_RATE_MAX };

static float samples[CAPACITY];
static size_t count;
static struct nibp nibp;

#define assert_near(value, truth, tolerance) \
    assert_float_equal((float)(value), (float)(truth), tolerance)

static void record(struct arm_settings arm, struct arm_recording recording)
{
    recording.rate_hz = recording.rate_hz > 0 ? recording.rate_hz : RATE;
    count = arm_record(&arm, &recording, samples, CAPACITY);
}

/* 120/80: at the top of 153 mmHg after 8.6 s, then down at 3 mmHg/s. */
static void record_ordinary(void)
{
    record(arm_defaults(), (struct arm_recording){0});
}

static void start(struct nibp_settings settings)
{
    settings.rate_hz = settings.rate_hz > 0 ? settings.rate_hz : RATE;
    assert_true(nibp_start(&nibp, &settings));
}

static void feed(size_t from, size_t to)
{
    for (size_t i = from; i < to; i++)
        nibp_add(&nibp, samples[i]);
}

static struct nibp_result measure_with(struct nibp_settings settings)
{
    start(settings);
    feed(0, count);
    return nibp_measure(&nibp);
}

static struct nibp_result measure(void)
{
    return measure_with((struct nibp_settings){0});
}

/* The sample at which the deflation first passes this pressure. */
static size_t passing(float mmhg)
{
    size_t i = count - 1;
    while (samples[i] < mmhg)
        i--;
    return i;
}

static void ramp(float from, float to, float seconds)
{
    for (int i = 0; i < (int)(seconds * RATE); i++)
        nibp_add(&nibp, from + (to - from) * (float)i / (seconds * RATE));
}

static void assert_reads(struct nibp_result result, float sys, float dia)
{
    assert_string_equal(nibp_error_name(result.error), "ok");
    assert_near(result.sys, sys, 8);
    assert_near(result.dia, dia, 8);
}

static int beats_judged(enum nibp_verdict verdict, float from_s, float to_s)
{
    int found = 0;
    struct nibp_beat beat;
    for (size_t i = 0; nibp_beat(&nibp, i, &beat); i++)
        found += beat.verdict == verdict && beat.seconds >= from_s && beat.seconds <= to_s;
    return found;
}

static void the_sampling_rate_does_not_matter(void **state)
{
    (void)state;
    static const float rates[] = {25, 33.3f, 50, 64, 125, 250, 999, 1000};
    for (int sweep = ARM_STEADY; sweep <= ARM_INFLATION; sweep++) {
        for (size_t i = 0; i < sizeof rates / sizeof *rates; i++) {
            record(arm_defaults(), (struct arm_recording){.rate_hz = rates[i], .sweep = sweep});
            struct nibp_result result = measure_with((struct nibp_settings){.rate_hz = rates[i]});
            assert_reads(result, 120, 80);
            assert_near(result.pulse, 72, 1);
            assert_int_equal(result.on_inflation, sweep == ARM_INFLATION);
        }
    }
}

static void settings_are_checked_and_ratios_applied(void **state)
{
    (void)state;
    static const struct nibp_settings wrong[] = {
        {.rate_hz = 24},
        {.rate_hz = 1001},
        {.rate_hz = NAN},
        {.rate_hz = RATE, .sys_ratio = 0.1f},
        {.rate_hz = RATE, .dia_ratio = 1},
    };
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        assert_false(nibp_start(&nibp, &wrong[i]));

    record(arm_defaults(), (struct arm_recording){.bottom = 30});
    struct nibp_result usual = measure();
    struct nibp_result wide =
        measure_with((struct nibp_settings){.sys_ratio = 0.32f, .dia_ratio = 0.32f});
    assert_in_range(wide.sys, usual.sys + 3, usual.sys + 15);
    assert_in_range(wide.dia, usual.dia - 25, usual.dia - 8);
}

static void phases_ignore_a_twitch_and_a_pause(void **state)
{
    (void)state;
    start((struct nibp_settings){0});
    ramp(0, 0, 1);
    ramp(0, 40, 0.2f);
    ramp(40, 0, 0.2f);
    ramp(0, 0, 3);
    assert_int_equal(nibp_phase(&nibp), NIBP_RESTING);
    ramp(0, 100, 5);
    ramp(100, 96, 4);
    assert_int_equal(nibp_phase(&nibp), NIBP_INFLATING);
    ramp(96, 160, 3);
    ramp(160, 145, 5);
    assert_int_equal(nibp_phase(&nibp), NIBP_DEFLATING);
    ramp(145, 190, 3);
    assert_int_equal(nibp_phase(&nibp), NIBP_INFLATING);
    ramp(190, 0, 10);
    ramp(0, 0, 1);
    assert_int_equal(nibp_phase(&nibp), NIBP_DONE);
}

static void the_last_inflation_counts(void **state)
{
    (void)state;
    struct arm_settings arm = arm_defaults();
    arm.sys = 190;
    arm.dia = 110;
    record(arm, (struct arm_recording){.top = 150});
    start((struct nibp_settings){0});
    feed(0, passing(100));
    assert_int_equal(nibp_measure(&nibp).error, NIBP_SYSTOLIC_NOT_FOUND);
    record(arm, (struct arm_recording){0});
    feed((size_t)6 * RATE, count);
    assert_reads(nibp_measure(&nibp), 190, 110);
    record_ordinary();
    feed(0, count);
    assert_reads(nibp_measure(&nibp), 120, 80);
}

static void each_refusal_names_its_cause(void **state)
{
    (void)state;
    struct arm_settings arm = arm_defaults();
    record(arm, (struct arm_recording){.top = 112});
    assert_int_equal(measure().error, NIBP_SYSTOLIC_NOT_FOUND);
    record(arm, (struct arm_recording){.bottom = 95});
    assert_int_equal(measure().error, NIBP_DIASTOLIC_NOT_FOUND);
    record(arm, (struct arm_recording){.speed = 18});
    assert_int_equal(measure().error, NIBP_TOO_FAST);
    arm.strength = 0.04f;
    record(arm, (struct arm_recording){0});
    assert_int_equal(measure().error, NIBP_WEAK_PULSE);
    count = 0;
    assert_int_equal(measure().error, NIBP_NO_MEASUREMENT);

    struct arm held;
    arm = arm_defaults();
    arm_start(&held, &arm);
    for (; count < (size_t)40 * RATE; count++)
        samples[count] = arm_step(&held, 1.0f / RATE, 95);
    assert_int_equal(measure().error, NIBP_NO_MEASUREMENT);
}

static void an_arm_without_a_pulse_never_gets_a_number(void **state)
{
    (void)state;
    struct arm_settings arm = arm_defaults();
    arm.strength = 0;
    for (arm.seed = 0; arm.seed < 180; arm.seed++) {
        arm.movement = (float)(arm.seed % 4);
        arm.vibration = (float)(arm.seed % 5);
        record(arm, (struct arm_recording){.sweep = arm.seed % 3});
        assert_int_not_equal(measure().error, NIBP_OK);
    }
}

static void strokes_of_a_hand_pump_are_not_beats(void **state)
{
    (void)state;
    start((struct nibp_settings){0});
    float mmhg = 0;
    while (mmhg < 180) {
        float stroke = 1.5f + 6 * expf(-powf((mmhg - 100) / 35, 2));
        ramp(mmhg, mmhg + 1.2f * stroke, 0.25f);
        ramp(mmhg + 1.2f * stroke, mmhg + stroke, 0.75f);
        mmhg += stroke;
    }
    ramp(mmhg, 0, 2);
    assert_int_equal(nibp_measure(&nibp).error, NIBP_NO_MEASUREMENT);
}

/* Deflates from 190 mmHg with the pulses made stronger between two pressures. */
static struct nibp_result measure_boosted(float high, float low, float strength)
{
    struct arm_settings settings = arm_defaults();
    struct arm arm;
    arm_start(&arm, &settings);
    for (count = 0; count < (size_t)50 * RATE; count++) {
        float cuff = 190 - 3.0f * (float)count / RATE;
        if (arm.beat.age < 1.0f / RATE)
            arm.settings.strength = cuff < high && cuff > low ? strength : 1;
        samples[count] = arm_step(&arm, 1.0f / RATE, cuff);
    }
    return measure();
}

static void one_tall_beat_is_refused_and_a_second_hill_is_too(void **state)
{
    (void)state;
    assert_reads(measure_boosted(110, 107.4f, 1.7f), 120, 80);
    assert_int_equal(beats_judged(NIBP_BEAT_OFF_HEIGHT, 26, 28), 1);
    assert_int_equal(measure_boosted(175, 150, 7).error, NIBP_MOVEMENT);
}

static void a_trace_cut_anywhere_is_right_or_refused(void **state)
{
    (void)state;
    record_ordinary();
    int answered = 0;
    for (size_t cut = 0; cut < count; cut += RATE / 2) {
        for (int keep_end = 0; keep_end < 2; keep_end++) {
            start((struct nibp_settings){0});
            feed(keep_end ? cut : 0, keep_end ? count : cut);
            struct nibp_result result = nibp_measure(&nibp);
            answered += result.error == NIBP_OK;
            if (result.error == NIBP_OK)
                assert_reads(result, 120, 80);
        }
    }
    assert_in_range(answered, 40, 100);
}

static void shivering_anywhere_is_never_taken_for_the_pulse(void **state)
{
    (void)state;
    unsigned short random[3] = {0};
    for (size_t from = (size_t)9 * RATE; from < (size_t)38 * RATE; from += RATE / 2) {
        record_ordinary();
        float turns = 0;
        for (size_t i = from; i < from + (size_t)5 * RATE; i++) {
            turns += (float)erand48(random) * 6 / RATE;
            samples[i] += 2.5f * sinf(6.283f * turns);
        }
        struct nibp_result result = measure();
        if (result.error == NIBP_OK) {
            assert_near(result.sys, 120, 15);
            assert_near(result.dia, 80, 15);
            assert_near(result.pulse, 72, 4);
        }
    }
}

static void a_jolt_and_a_glitch_are_left_out(void **state)
{
    (void)state;
    record_ordinary();
    size_t jolt = passing(135);
    for (size_t i = 0; i < 60; i++)
        samples[jolt + i] += 6 * sinf(3.1416f * (float)i / 60);
    samples[passing(100)] = 420;
    struct nibp_result result = measure();
    assert_reads(result, 120, 80);
    assert_true(result.beats_refused > 0);
    assert_near(result.amplitude, 2, 0.6f);
}

static struct nibp_result measure_with_gap(size_t from, size_t to)
{
    start((struct nibp_settings){0});
    feed(0, from);
    nibp_add_gap(&nibp, (uint32_t)(to - from));
    feed(to, count);
    return nibp_measure(&nibp);
}

static void a_short_gap_is_bridged_and_a_long_one_refused(void **state)
{
    (void)state;
    record_ordinary();
    size_t from = passing(110);
    struct nibp_result result = measure_with_gap(from, from + RATE);
    assert_reads(result, 120, 80);
    assert_near(result.pulse, 72, 1);
    assert_int_equal(beats_judged(NIBP_BEAT_USED, (float)from / RATE, (float)from / RATE + 1), 0);
    assert_int_equal(measure_with_gap(passing(125), passing(95)).error, NIBP_MOVEMENT);
}

/* A 10-bit converter over 375 mmHg, and a 0.5 Hz high-pass whose amplifier clips at 4 mmHg. */
static struct nibp_result measure_split(void)
{
    start((struct nibp_settings){0});
    float slow = 0;
    for (size_t i = 0; i < count; i++) {
        slow += (samples[i] - slow) * 3.14f / RATE;
        float pulses = fmaxf(-4, fminf(4, samples[i] - slow));
        nibp_add_split(&nibp, roundf(samples[i] / 0.37f) * 0.37f, pulses + 7, fabsf(pulses) >= 4);
    }
    return nibp_measure(&nibp);
}

static void a_second_channel_is_used_and_rests_after_saturation(void **state)
{
    (void)state;
    record_ordinary();
    assert_reads(measure_split(), 120, 80);
    size_t knock = passing(105);
    float at = (float)knock / RATE;
    assert_in_range(beats_judged(NIBP_BEAT_USED, at, at + 2), 2, 3);
    for (size_t i = 0; i < 5; i++)
        samples[knock + i] -= 4.5f;
    assert_reads(measure_split(), 120, 80);
    assert_int_equal(beats_judged(NIBP_BEAT_USED, at, at + 2), 0);
}

static void a_neonate_is_measured(void **state)
{
    (void)state;
    struct arm_settings arm = {
        .sys = 48, .dia = 26, .pulse = 165, .strength = 0.15f, .noise = 0.01f};
    record(arm, (struct arm_recording){.top = 100, .bottom = 10});
    struct nibp_result result = measure_with((struct nibp_settings){.neonate = true});
    assert_reads(result, 48, 26);
    assert_near(result.pulse, 165, 2);
    assert_int_equal(measure().error, NIBP_WEAK_PULSE);
}

static void good_beats_are_signalled_once_the_rhythm_is_known(void **state)
{
    (void)state;
    record_ordinary();
    start((struct nibp_settings){0});
    feed(0, passing(120));
    int signals = 0;
    for (size_t i = passing(120); i < passing(70); i++)
        signals += nibp_add(&nibp, samples[i]);
    assert_in_range(signals, 19, 21);

    struct arm_settings arm = arm_defaults();
    arm.strength = 0;
    record(arm, (struct arm_recording){0});
    start((struct nibp_settings){0});
    for (size_t i = 0; i < count; i++)
        assert_false(nibp_add(&nibp, samples[i]));
}

static void releasing_early_changes_little_in_any_rhythm(void **state)
{
    (void)state;
    struct arm_settings arm = arm_defaults();
    for (arm.seed = 0; arm.seed < 36; arm.seed++) {
        arm.rhythm = arm.seed % 3;
        arm.pulse = (float)(45 + 3 * arm.seed);
        record(arm, (struct arm_recording){.bottom = 20});
        struct nibp_result whole = measure();
        if (whole.error != NIBP_OK)
            continue;
        start((struct nibp_settings){0});
        size_t i = 0;
        while (i < count && !(nibp_add(&nibp, samples[i]) && nibp_has_enough(&nibp)))
            i++;
        assert_in_range(i, passing(78), passing(40));
        struct nibp_result early = nibp_measure(&nibp);
        assert_near(early.sys, whole.sys, 4);
        assert_near(early.dia, whole.dia, 4);
    }
}

static void more_beats_than_the_table_holds_still_measure(void **state)
{
    (void)state;
    struct arm_settings arm = arm_defaults();
    arm.pulse = 200;
    record(arm, (struct arm_recording){.speed = 0.7f});
    assert_reads(measure(), 120, 80);
    assert_int_equal(nibp.count, NIBP_UPSTROKES_MAX);
}

static void the_drawing_matches_the_result(void **state)
{
    (void)state;
    record_ordinary();
    struct nibp_result result = measure();
    assert_int_equal(beats_judged(NIBP_BEAT_USED, 0, 100), result.beats_used);
    struct nibp_point point, peak = {0};
    for (size_t i = 0; nibp_envelope_point(&nibp, i, &point); i++)
        peak = point.height > peak.height ? point : peak;
    assert_near(peak.height, result.amplitude, 0.001f);
    assert_near(peak.pressure, result.map, 4);

    static float line[CAPACITY];
    size_t hole = passing(100);
    samples[hole] = NAN;
    nibp_ramp(samples, count, RATE, line);
    assert_true(isnan(line[hole]) && !isnan(line[hole + 1]));
    for (size_t i = passing(140); i < passing(110); i++)
        assert_near(line[i] - line[i + RATE], 3, 0.4f);
}

static void wild_input_is_refused(void **state)
{
    (void)state;
    static const float wild[] = {NAN, INFINITY, -INFINITY, 1e30f, -99, 499, 0};
    unsigned short random[3] = {0};
    for (int round = 0; round < 40; round++) {
        start((struct nibp_settings){.rate_hz = 25, .method = round % NIBP_METHODS});
        float walk = 150;
        for (int i = 0; i < 25 * (NIBP_SECONDS_MAX + 10); i++) {
            walk = fmaxf(0, fminf(490, walk + (float)(erand48(random) - 0.5) * (float)round));
            nibp_add(&nibp, nrand48(random) % 200 ? walk : wild[nrand48(random) % 7]);
        }
        nibp_add_gap(&nibp, UINT32_MAX);
        assert_int_not_equal(nibp_measure(&nibp).error, NIBP_OK);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sampling_rate_does_not_matter),
        cmocka_unit_test(settings_are_checked_and_ratios_applied),
        cmocka_unit_test(phases_ignore_a_twitch_and_a_pause),
        cmocka_unit_test(the_last_inflation_counts),
        cmocka_unit_test(each_refusal_names_its_cause),
        cmocka_unit_test(an_arm_without_a_pulse_never_gets_a_number),
        cmocka_unit_test(strokes_of_a_hand_pump_are_not_beats),
        cmocka_unit_test(one_tall_beat_is_refused_and_a_second_hill_is_too),
        cmocka_unit_test(a_trace_cut_anywhere_is_right_or_refused),
        cmocka_unit_test(shivering_anywhere_is_never_taken_for_the_pulse),
        cmocka_unit_test(a_jolt_and_a_glitch_are_left_out),
        cmocka_unit_test(a_short_gap_is_bridged_and_a_long_one_refused),
        cmocka_unit_test(a_second_channel_is_used_and_rests_after_saturation),
        cmocka_unit_test(a_neonate_is_measured),
        cmocka_unit_test(good_beats_are_signalled_once_the_rhythm_is_known),
        cmocka_unit_test(releasing_early_changes_little_in_any_rhythm),
        cmocka_unit_test(more_beats_than_the_table_holds_still_measure),
        cmocka_unit_test(the_drawing_matches_the_result),
        cmocka_unit_test(wild_input_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
