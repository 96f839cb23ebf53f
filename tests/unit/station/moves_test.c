/* Whose the readings are when a cuff is moved after the station's clock was set back. */
#include "daemon/station/assignments.h"
#include "daemon/store/readings.h"
#include "tests/unit/support/scene.h"

enum { MEASURED = 6 };

/* The first patient gets a reading after each `gap`. Their ids count from 1. */
static void measure(struct scene *scene, int count, int64_t gap)
{
    for (int i = 0; i < count; i++) {
        scene_pass(scene, gap);
        assert_int_equal(scene_send(scene, "120/80").patient, scene->patient);
    }
}

/* Returns the new wearer. */
static int64_t move(struct scene *scene, int64_t ago)
{
    struct assignment assignment = {
        .device = "c1", .patient = scene_admit(scene, "H-2"), .start = scene->now.wall - ago};
    station_begin(scene->station);
    assert_true(station_cuff_assign(scene->station, &scene->nurse, &assignment, true,
                                    &(struct problem){0}));
    assert_true(station_commit(scene->station));
    return assignment.patient;
}

static void take_off(struct scene *scene)
{
    station_begin(scene->station);
    station_cuffs_take_off(scene->station, &scene->nurse, scene->patient);
    assert_true(station_commit(scene->station));
}

/* A `patient` of 0 is review. */
static void assert_filed(struct scene *scene, int64_t first, int64_t last, int64_t patient)
{
    for (int64_t id = first; id <= last; id++) {
        struct reading reading;
        assert_true(store_reading_load(scene->store, id, &reading));
        assert_int_equal(reading.patient, patient);
        assert_int_equal(reading.doubt, patient ? DOUBT_NONE : DOUBT_STATION_CLOCK);
    }
}

static void move_after_setting_back(struct scene *scene, int64_t gap)
{
    measure(scene, MEASURED, gap);
    scene->now.wall -= 4 * gap;
    int64_t second = move(scene, 0);
    assert_filed(scene, 1, MEASURED, scene->patient);
    scene_pass(scene, SECOND_MS);
    assert_int_equal(scene_send(scene, "120/80").patient, second);
}

static void a_move_takes_no_readings_after_hours_back(void **state)
{
    move_after_setting_back(*state, HOUR_MS);
}

static void a_move_takes_no_readings_after_minutes_back(void **state)
{
    move_after_setting_back(*state, MINUTE_MS / 2);
}

static void taking_off_and_putting_on_takes_no_readings(void **state)
{
    struct scene *scene = *state;
    measure(scene, MEASURED, HOUR_MS);
    scene->now.wall -= 4 * HOUR_MS;
    take_off(scene);
    move(scene, 0);
    assert_filed(scene, 1, MEASURED, scene->patient);
}

static void a_move_in_the_past_doubts_what_the_old_clock_dated(void **state)
{
    struct scene *scene = *state;
    measure(scene, MEASURED, MINUTE_MS);
    scene->now.wall -= 3 * MINUTE_MS;
    measure(scene, 4, MINUTE_MS); /* The clock is past all of the first six again. */
    int64_t second = move(scene, 5 * MINUTE_MS);
    assert_filed(scene, 1, 1, scene->patient);
    assert_filed(scene, 2, MEASURED, 0);
    assert_filed(scene, MEASURED + 1, MEASURED + 4, second);
}

static void it_does_so_after_a_taking_off_too(void **state)
{
    struct scene *scene = *state;
    measure(scene, MEASURED, HOUR_MS);
    scene->now.wall -= 4 * HOUR_MS - MINUTE_MS;
    take_off(scene);
    move(scene, 2 * MINUTE_MS);
    assert_filed(scene, 2, 2, 0);
    assert_filed(scene, 3, MEASURED, scene->patient);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENE_TEST(a_move_takes_no_readings_after_hours_back),
        SCENE_TEST(a_move_takes_no_readings_after_minutes_back),
        SCENE_TEST(taking_off_and_putting_on_takes_no_readings),
        SCENE_TEST(a_move_in_the_past_doubts_what_the_old_clock_dated),
        SCENE_TEST(it_does_so_after_a_taking_off_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
