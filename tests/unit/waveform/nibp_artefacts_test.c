/* The cuff analysis on spoilt traces: it is right, or it refuses. */
#include "tests/unit/support/tape.h"

#include <math.h>
#include <stdlib.h>

static void an_arm_without_a_pulse_never_gets_a_number(void **state)
{
    (void)state;
    struct arm_settings arm = arm_defaults();
    arm.strength = 0;
    for (arm.seed = 0; arm.seed < 180; arm.seed++) {
        arm.movement = (float)(arm.seed % 4);
        arm.vibration = (float)(arm.seed % 5);
        tape_record(arm, (struct arm_recording){.sweep = arm.seed % 3});
        assert_int_not_equal(tape_measure().error, NIBP_OK);
    }
}

static void strokes_of_a_hand_pump_are_not_beats(void **state)
{
    (void)state;
    tape_start((struct nibp_settings){0});
    float mmhg = 0;
    while (mmhg < 180) {
        float stroke = 1.5f + 6 * expf(-powf((mmhg - 100) / 35, 2));
        tape_ramp(mmhg, mmhg + 1.2f * stroke, 0.25f);
        tape_ramp(mmhg + 1.2f * stroke, mmhg + stroke, 0.75f);
        mmhg += stroke;
    }
    tape_ramp(mmhg, 0, 2);
    assert_int_equal(nibp_measure(&tape.nibp).error, NIBP_NO_MEASUREMENT);
}

/* Deflates from 190 mmHg with the pulses made stronger between two pressures. */
static struct nibp_result measure_boosted(float high, float low, float strength)
{
    struct arm_settings settings = arm_defaults();
    struct arm arm;
    arm_start(&arm, &settings);
    for (tape.count = 0; tape.count < (size_t)50 * RATE; tape.count++) {
        float cuff = 190 - 3.0f * (float)tape.count / RATE;
        if (arm.beat.age < 1.0f / RATE)
            arm.settings.strength = cuff < high && cuff > low ? strength : 1;
        tape.samples[tape.count] = arm_step(&arm, 1.0f / RATE, cuff);
    }
    return tape_measure();
}

static void one_tall_beat_is_refused_and_a_second_hill_is_too(void **state)
{
    (void)state;
    assert_reads(measure_boosted(110, 107.4f, 1.7f), 120, 80);
    assert_int_equal(tape_beats_judged(NIBP_BEAT_OFF_HEIGHT, 26, 28), 1);
    assert_int_equal(measure_boosted(175, 150, 7).error, NIBP_MOVEMENT);
}

static void a_trace_cut_anywhere_is_right_or_refused(void **state)
{
    (void)state;
    tape_record_ordinary();
    int answered = 0;
    for (size_t cut = 0; cut < tape.count; cut += RATE / 2) {
        for (int keep_end = 0; keep_end < 2; keep_end++) {
            tape_start((struct nibp_settings){0});
            tape_feed(keep_end ? cut : 0, keep_end ? tape.count : cut);
            struct nibp_result result = nibp_measure(&tape.nibp);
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
        tape_record_ordinary();
        float turns = 0;
        for (size_t i = from; i < from + (size_t)5 * RATE; i++) {
            turns += (float)erand48(random) * 6 / RATE;
            tape.samples[i] += 2.5f * sinf(6.283f * turns);
        }
        struct nibp_result result = tape_measure();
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
    tape_record_ordinary();
    size_t jolt = tape_passing(135);
    for (size_t i = 0; i < 60; i++)
        tape.samples[jolt + i] += 6 * sinf(3.1416f * (float)i / 60);
    tape.samples[tape_passing(100)] = 420;
    struct nibp_result result = tape_measure();
    assert_reads(result, 120, 80);
    assert_true(result.beats_refused > 0);
    assert_near(result.amplitude, 2, 0.6f);
}

static struct nibp_result measure_with_gap(size_t from, size_t to)
{
    tape_start((struct nibp_settings){0});
    tape_feed(0, from);
    nibp_add_gap(&tape.nibp, (uint32_t)(to - from));
    tape_feed(to, tape.count);
    return nibp_measure(&tape.nibp);
}

static void a_short_gap_is_bridged_and_a_long_one_refused(void **state)
{
    (void)state;
    tape_record_ordinary();
    size_t from = tape_passing(110);
    struct nibp_result result = measure_with_gap(from, from + RATE);
    assert_reads(result, 120, 80);
    assert_near(result.pulse, 72, 1);
    assert_int_equal(tape_beats_judged(NIBP_BEAT_USED, (float)from / RATE, (float)from / RATE + 1),
                     0);
    assert_int_equal(measure_with_gap(tape_passing(125), tape_passing(95)).error, NIBP_MOVEMENT);
}

/* A 10-bit converter over 375 mmHg, and a 0.5 Hz high-pass whose amplifier clips at 4 mmHg. */
static struct nibp_result measure_split(void)
{
    tape_start((struct nibp_settings){0});
    float slow = 0;
    for (size_t i = 0; i < tape.count; i++) {
        slow += (tape.samples[i] - slow) * 3.14f / RATE;
        float pulses = fmaxf(-4, fminf(4, tape.samples[i] - slow));
        nibp_add_split(&tape.nibp, roundf(tape.samples[i] / 0.37f) * 0.37f, pulses + 7,
                       fabsf(pulses) >= 4);
    }
    return nibp_measure(&tape.nibp);
}

static void a_second_channel_is_used_and_rests_after_saturation(void **state)
{
    (void)state;
    tape_record_ordinary();
    assert_reads(measure_split(), 120, 80);
    size_t knock = tape_passing(105);
    float at = (float)knock / RATE;
    assert_in_range(tape_beats_judged(NIBP_BEAT_USED, at, at + 2), 2, 3);
    for (size_t i = 0; i < 5; i++)
        tape.samples[knock + i] -= 4.5f;
    assert_reads(measure_split(), 120, 80);
    assert_int_equal(tape_beats_judged(NIBP_BEAT_USED, at, at + 2), 0);
}

static void wild_input_is_refused(void **state)
{
    (void)state;
    static const float wild[] = {NAN, INFINITY, -INFINITY, 1e30f, -99, 499, 0};
    unsigned short random[3] = {0};
    for (int round = 0; round < 40; round++) {
        tape_start((struct nibp_settings){.rate_hz = 25, .method = round % NIBP_METHODS});
        float walk = 150;
        for (int i = 0; i < 25 * (SIGNAL_SECONDS_MAX + 10); i++) {
            walk = fmaxf(0, fminf(490, walk + (float)(erand48(random) - 0.5) * (float)round));
            nibp_add(&tape.nibp, nrand48(random) % 200 ? walk : wild[nrand48(random) % 7]);
        }
        nibp_add_gap(&tape.nibp, UINT32_MAX);
        assert_int_not_equal(nibp_measure(&tape.nibp).error, NIBP_OK);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_arm_without_a_pulse_never_gets_a_number),
        cmocka_unit_test(strokes_of_a_hand_pump_are_not_beats),
        cmocka_unit_test(one_tall_beat_is_refused_and_a_second_hill_is_too),
        cmocka_unit_test(a_trace_cut_anywhere_is_right_or_refused),
        cmocka_unit_test(shivering_anywhere_is_never_taken_for_the_pulse),
        cmocka_unit_test(a_jolt_and_a_glitch_are_left_out),
        cmocka_unit_test(a_short_gap_is_bridged_and_a_long_one_refused),
        cmocka_unit_test(a_second_channel_is_used_and_rests_after_saturation),
        cmocka_unit_test(wild_input_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
