/* The parts of a clinical alarm's life that take minutes. */
#include "tests/unit/support/scene.h"

#define HIGH CONDITION_PRESSURE_HIGH

static void acknowledged_at(struct scene *scene, int sys)
{
    scene_send(scene, "{'sys':%d,'dia':90}", sys);
    scene_acknowledge(scene, HIGH);
    assert_string_equal(scene_events(scene, HIGH), "raised acknowledged");
}

static void a_high_alarm_sounds_again_after_fifteen_minutes(void **state)
{
    struct scene *scene = *state;
    acknowledged_at(scene, 210);
    for (int round = 0; round < 2; round++) {
        scene_pass(scene, 15 * MINUTE_MS - 1);
        assert_string_equal(scene_events(scene, HIGH), "");
        scene_pass(scene, 1);
        assert_int_equal(scene_alarm(scene, HIGH).acknowledged.time, 0);
        scene_pass(scene, HOUR_MS);
        scene_acknowledge(scene, HIGH);
        assert_string_equal(scene_events(scene, HIGH), "worsened acknowledged");
    }
}

static void one_that_has_fallen_to_medium_stays_silent(void **state)
{
    struct scene *scene = *state;
    acknowledged_at(scene, 210);
    scene_send(scene, "{'sys':180,'dia':90}");
    scene_pass(scene, DAY_MS);
    assert_int_equal(scene_alarm(scene, HIGH).priority, PRIORITY_MEDIUM);
    assert_string_equal(scene_events(scene, HIGH), "");
}

static void a_suspect_value_does_not_put_off_the_reminder(void **state)
{
    struct scene *scene = *state;
    acknowledged_at(scene, 210);
    scene_send(scene, "{'sys':120,'dia':80,'flags':['movement']}");
    scene_pass(scene, 15 * MINUTE_MS);
    assert_string_equal(scene_events(scene, HIGH), "worsened");
}

static void the_reminder_ignores_jumps_of_the_wall_clock(void **state)
{
    struct scene *scene = *state;
    acknowledged_at(scene, 210);
    scene->now.wall += DAY_MS;
    scene_pass(scene, MINUTE_MS);
    assert_string_equal(scene_events(scene, HIGH), "");
    scene->now.wall -= 2 * DAY_MS;
    scene_pass(scene, 14 * MINUTE_MS);
    assert_string_equal(scene_events(scene, HIGH), "worsened");
    assert_int_equal(store_fact(scene->store, "clock_skew"), scene->now.wall - scene->now.steady);
}

static void a_breach_measured_an_hour_after_the_acknowledgement_sounds(void **state)
{
    struct scene *scene = *state;
    acknowledged_at(scene, 170);
    scene_pass(scene, 2 * HOUR_MS);
    scene_send(scene, "{'sys':170,'dia':90,'time':%ld}", SCENE_START + HOUR_MS - 1);
    scene_send(scene, "{'sys':158,'dia':90,'time':%ld}", SCENE_START + HOUR_MS);
    assert_string_equal(scene_events(scene, HIGH), "");
    scene_send(scene, "{'sys':165,'dia':90,'time':%ld}", SCENE_START + HOUR_MS);
    assert_string_equal(scene_events(scene, HIGH), "worsened");
    assert_int_equal(scene_alarm(scene, HIGH).breaches, 3);
}

static void a_cleared_alarm_waits_for_a_person_however_long(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'sys':210,'dia':90}");
    scene_send(scene, "{'sys':120,'dia':80}");
    scene_pass(scene, 7 * DAY_MS);
    assert_string_equal(scene_alarm(scene, HIGH).message, "Systolic 210 mmHg, above 200");
    scene_acknowledge(scene, HIGH);
    assert_string_equal(scene_events(scene, HIGH), "raised cleared acknowledged closed");
}

static void a_value_from_before_the_clock_was_set_back_clears_no_new_breach(void **state)
{
    struct scene *scene = *state;
    scene_pass(scene, DAY_MS);
    scene_send(scene, "{'sys':120,'dia':80}");
    scene->now.wall -= HOUR_MS;
    scene_send(scene, "{'sys':210,'dia':90}");
    assert_string_equal(scene_events(scene, HIGH), "raised");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENE_TEST(a_high_alarm_sounds_again_after_fifteen_minutes),
        SCENE_TEST(one_that_has_fallen_to_medium_stays_silent),
        SCENE_TEST(a_suspect_value_does_not_put_off_the_reminder),
        SCENE_TEST(the_reminder_ignores_jumps_of_the_wall_clock),
        SCENE_TEST(a_breach_measured_an_hour_after_the_acknowledgement_sounds),
        SCENE_TEST(a_cleared_alarm_waits_for_a_person_however_long),
        SCENE_TEST(a_value_from_before_the_clock_was_set_back_clears_no_new_breach),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
