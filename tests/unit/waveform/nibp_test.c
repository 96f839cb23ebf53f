/* The cuff analysis on sound traces. */
#include "tests/unit/support/tape.h"

#include <math.h>

static void the_sampling_rate_does_not_matter(void **state)
{
    (void)state;
    static const float rates[] = {25, 33.3f, 50, 64, 125, 250, 999, 1000};
    for (int sweep = ARM_STEADY; sweep <= ARM_INFLATION; sweep++) {
        for (size_t i = 0; i < sizeof rates / sizeof *rates; i++) {
            tape_record(arm_defaults(),
                        (struct arm_recording){.rate_hz = rates[i], .sweep = sweep});
            struct nibp_result result =
                tape_measure_with((struct nibp_settings){.rate_hz = rates[i]});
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
        assert_false(nibp_start(&tape.nibp, &wrong[i]));

    tape_record(arm_defaults(), (struct arm_recording){.bottom = 30});
    struct nibp_result usual = tape_measure();
    struct nibp_result wide =
        tape_measure_with((struct nibp_settings){.sys_ratio = 0.32f, .dia_ratio = 0.32f});
    assert_in_range(wide.sys, usual.sys + 3, usual.sys + 15);
    assert_in_range(wide.dia, usual.dia - 25, usual.dia - 8);
}

static void phases_ignore_a_twitch_and_a_pause(void **state)
{
    (void)state;
    tape_start((struct nibp_settings){0});
    tape_ramp(0, 0, 1);
    tape_ramp(0, 40, 0.2f);
    tape_ramp(40, 0, 0.2f);
    tape_ramp(0, 0, 3);
    assert_int_equal(tape.nibp.phases.phase, NIBP_RESTING);
    tape_ramp(0, 100, 5);
    tape_ramp(100, 96, 4);
    assert_int_equal(tape.nibp.phases.phase, NIBP_INFLATING);
    tape_ramp(96, 160, 3);
    tape_ramp(160, 145, 5);
    assert_int_equal(tape.nibp.phases.phase, NIBP_DEFLATING);
    tape_ramp(145, 190, 3);
    assert_int_equal(tape.nibp.phases.phase, NIBP_INFLATING);
    tape_ramp(190, 0, 10);
    tape_ramp(0, 0, 1);
    assert_int_equal(tape.nibp.phases.phase, NIBP_DONE);
}

static void the_last_inflation_counts(void **state)
{
    (void)state;
    struct arm_settings arm = arm_defaults();
    arm.sys = 190;
    arm.dia = 110;
    tape_record(arm, (struct arm_recording){.top = 150});
    tape_start((struct nibp_settings){0});
    tape_feed(0, tape_passing(100));
    assert_int_equal(nibp_measure(&tape.nibp).error, NIBP_SYSTOLIC_NOT_FOUND);
    tape_record(arm, (struct arm_recording){0});
    tape_feed((size_t)6 * RATE, tape.count);
    assert_reads(nibp_measure(&tape.nibp), 190, 110);
    tape_record_ordinary();
    tape_feed(0, tape.count);
    assert_reads(nibp_measure(&tape.nibp), 120, 80);
}

static void each_refusal_names_its_cause(void **state)
{
    (void)state;
    struct arm_settings arm = arm_defaults();
    tape_record(arm, (struct arm_recording){.top = 112});
    assert_int_equal(tape_measure().error, NIBP_SYSTOLIC_NOT_FOUND);
    tape_record(arm, (struct arm_recording){.bottom = 95});
    assert_int_equal(tape_measure().error, NIBP_DIASTOLIC_NOT_FOUND);
    tape_record(arm, (struct arm_recording){.speed = 18});
    assert_int_equal(tape_measure().error, NIBP_TOO_FAST);
    arm.strength = 0.04f;
    tape_record(arm, (struct arm_recording){0});
    assert_int_equal(tape_measure().error, NIBP_WEAK_PULSE);
    tape.count = 0;
    assert_int_equal(tape_measure().error, NIBP_NO_MEASUREMENT);

    struct arm held;
    arm = arm_defaults();
    arm_start(&held, &arm);
    for (; tape.count < (size_t)40 * RATE; tape.count++)
        tape.samples[tape.count] = arm_step(&held, 1.0f / RATE, 95);
    assert_int_equal(tape_measure().error, NIBP_NO_MEASUREMENT);
}

static void a_neonate_is_measured(void **state)
{
    (void)state;
    struct arm_settings arm = {
        .sys = 48, .dia = 26, .pulse = 165, .strength = 0.15f, .noise = 0.01f};
    tape_record(arm, (struct arm_recording){.top = 100, .bottom = 10});
    struct nibp_result result = tape_measure_with((struct nibp_settings){.neonate = true});
    assert_reads(result, 48, 26);
    assert_near(result.pulse, 165, 2);
    assert_int_equal(tape_measure().error, NIBP_WEAK_PULSE);
}

static void good_beats_are_signalled_once_the_rhythm_is_known(void **state)
{
    (void)state;
    tape_record_ordinary();
    tape_start((struct nibp_settings){0});
    tape_feed(0, tape_passing(120));
    int signals = 0;
    for (size_t i = tape_passing(120); i < tape_passing(70); i++)
        signals += nibp_add(&tape.nibp, tape.samples[i]);
    assert_in_range(signals, 19, 21);

    struct arm_settings arm = arm_defaults();
    arm.strength = 0;
    tape_record(arm, (struct arm_recording){0});
    tape_start((struct nibp_settings){0});
    for (size_t i = 0; i < tape.count; i++)
        assert_false(nibp_add(&tape.nibp, tape.samples[i]));
}

static void releasing_early_changes_little_in_any_rhythm(void **state)
{
    (void)state;
    struct arm_settings arm = arm_defaults();
    for (arm.seed = 0; arm.seed < 36; arm.seed++) {
        arm.rhythm = arm.seed % 3;
        arm.pulse = (float)(45 + 3 * arm.seed);
        tape_record(arm, (struct arm_recording){.bottom = 20});
        struct nibp_result whole = tape_measure();
        if (whole.error != NIBP_OK)
            continue;
        tape_start((struct nibp_settings){0});
        size_t i = 0;
        while (i < tape.count &&
               !(nibp_add(&tape.nibp, tape.samples[i]) && nibp_has_enough(&tape.nibp)))
            i++;
        assert_in_range(i, tape_passing(78), tape_passing(40));
        struct nibp_result early = nibp_measure(&tape.nibp);
        assert_near(early.sys, whole.sys, 4);
        assert_near(early.dia, whole.dia, 4);
    }
}

static void more_beats_than_the_table_holds_still_measure(void **state)
{
    (void)state;
    struct arm_settings arm = arm_defaults();
    arm.pulse = 200;
    tape_record(arm, (struct arm_recording){.speed = 0.7f});
    assert_reads(tape_measure(), 120, 80);
    assert_int_equal(tape.nibp.count, NIBP_UPSTROKES_MAX);
}

static void the_drawing_matches_the_result(void **state)
{
    (void)state;
    tape_record_ordinary();
    struct nibp_result result = tape_measure();
    assert_int_equal(tape_beats_judged(NIBP_BEAT_USED, 0, 100), result.beats_used);
    struct nibp_point point, peak = {0};
    for (size_t i = 0; nibp_envelope_point(&tape.nibp, i, &point); i++)
        peak = point.height > peak.height ? point : peak;
    assert_near(peak.height, result.amplitude, 0.001f);
    assert_near(peak.pressure, result.map, 4);

    static float line[CAPACITY];
    size_t hole = tape_passing(100);
    tape.samples[hole] = NAN;
    nibp_ramp(tape.samples, tape.count, RATE, line);
    assert_true(isnan(line[hole]) && !isnan(line[hole + 1]));
    for (size_t i = tape_passing(140); i < tape_passing(110); i++)
        assert_near(line[i] - line[i + RATE], 3, 0.4f);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sampling_rate_does_not_matter),
        cmocka_unit_test(settings_are_checked_and_ratios_applied),
        cmocka_unit_test(phases_ignore_a_twitch_and_a_pause),
        cmocka_unit_test(the_last_inflation_counts),
        cmocka_unit_test(each_refusal_names_its_cause),
        cmocka_unit_test(a_neonate_is_measured),
        cmocka_unit_test(good_beats_are_signalled_once_the_rhythm_is_known),
        cmocka_unit_test(releasing_early_changes_little_in_any_rhythm),
        cmocka_unit_test(more_beats_than_the_table_holds_still_measure),
        cmocka_unit_test(the_drawing_matches_the_result),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
