/* The rules of intake whose edges are a millisecond wide. */
#include "tests/unit/support/scene.h"

static struct reading sent_at(struct scene *scene, int64_t time)
{
    return scene_send(scene, "{'sys':120,'dia':80,'time':%ld}", time);
}

/* Moves the cuff to a second patient an hour in, and returns them. */
static int64_t cuff_moved(struct scene *scene)
{
    scene_pass(scene, HOUR_MS);
    int64_t second = scene_admit(scene, "H-2");
    scene_assign(scene, second, "c1");
    return second;
}

static void an_id_with_no_time_is_remembered_for_a_day(void **state)
{
    struct scene *scene = *state;
    int64_t first = scene_send(scene, "{'id':'7','sys':120,'dia':80}").id;
    scene_pass(scene, DAY_MS - 1);
    assert_int_equal(scene_send(scene, "{'id':'7','sys':120,'dia':80}").id, first);
    scene_pass(scene, 1);
    assert_int_equal(scene_send(scene, "{'id':'7','sys':120,'dia':80}").id, first + 1);
}

static void one_that_asks_for_a_receipt_is_remembered_for_good(void **state)
{
    struct scene *scene = *state;
    int64_t first = scene_send(scene, "{'id':'7','sys':120,'dia':80,'receipt':true}").id;
    scene_pass(scene, 400 * DAY_MS);
    struct reading again =
        scene_send(scene, "{'id':'7','sys':120,'dia':80,'receipt':true,'time':%ld}", SCENE_START);
    assert_int_equal(again.id, first);
}

static void a_clock_is_wrong_beyond_five_minutes_ahead_or_before_2020(void **state)
{
    struct scene *scene = *state;
    struct reading ahead = sent_at(scene, SCENE_START + 5 * MINUTE_MS);
    assert_int_equal(ahead.clock, READING_CLOCK_SENDER);
    assert_int_equal(ahead.time, SCENE_START);
    assert_int_equal(sent_at(scene, SCENE_START + 5 * MINUTE_MS + 1).clock, READING_CLOCK_WRONG);
    assert_int_equal(sent_at(scene, 1577836800000).clock, READING_CLOCK_SENDER);
    struct reading old = sent_at(scene, 1577836800000 - 1);
    assert_int_equal(old.clock, READING_CLOCK_WRONG);
    assert_int_equal(old.time, SCENE_START);
}

static void a_clock_is_proved_within_two_minutes(void **state)
{
    struct scene *scene = *state;
    int64_t second = cuff_moved(scene), moved = scene->now.wall;
    scene_pass(scene, HOUR_MS);
    assert_int_equal(sent_at(scene, scene->now.wall - 2 * MINUTE_MS - 1).patient, second);
    assert_int_equal(sent_at(scene, moved - 2).doubt, DOUBT_UNPROVED_CLOCK);
    sent_at(scene, scene->now.wall - 2 * MINUTE_MS);
    /* That proof leaves the clock up to two minutes slow. */
    assert_int_equal(sent_at(scene, moved - 2 * MINUTE_MS).doubt, DOUBT_NEAR_MOVE);
    assert_int_equal(sent_at(scene, moved - 2 * MINUTE_MS - 1).patient, scene->patient);
    sent_at(scene, scene->now.wall);
    assert_int_equal(sent_at(scene, moved - 1).patient, scene->patient);
    assert_int_equal(sent_at(scene, moved).patient, second);
}

static void a_proof_from_before_the_move_does_not_count(void **state)
{
    struct scene *scene = *state;
    sent_at(scene, SCENE_START);
    cuff_moved(scene);
    assert_int_equal(sent_at(scene, SCENE_START + 1).doubt, DOUBT_UNPROVED_CLOCK);
}

static void a_wrong_clock_is_doubted_for_ten_minutes_after_a_move(void **state)
{
    struct scene *scene = *state;
    int64_t second = cuff_moved(scene);
    scene_pass(scene, 10 * MINUTE_MS);
    assert_int_equal(sent_at(scene, 1).doubt, DOUBT_WRONG_CLOCK);
    scene_pass(scene, 1);
    assert_int_equal(sent_at(scene, 2).patient, second);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENE_TEST(an_id_with_no_time_is_remembered_for_a_day),
        SCENE_TEST(one_that_asks_for_a_receipt_is_remembered_for_good),
        SCENE_TEST(a_clock_is_wrong_beyond_five_minutes_ahead_or_before_2020),
        SCENE_TEST(a_clock_is_proved_within_two_minutes),
        SCENE_TEST(a_proof_from_before_the_move_does_not_count),
        SCENE_TEST(a_wrong_clock_is_doubted_for_ten_minutes_after_a_move),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
