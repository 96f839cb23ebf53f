/* What a shadow knows of the station that it stands in for. */
#include "daemon/station/disk_outage.h"
#include "daemon/station/health.h"
#include "daemon/station/news2.h"
#include "daemon/station/readings.h"
#include "daemon/store/alarms.h"
#include "daemon/store/observations.h"
#include "daemon/store/patients.h"
#include "daemon/store/readings.h"
#include "tests/unit/support/scene.h"

static struct station *shadow_of(struct scene *scene)
{
    struct station *shadow = shadow_open(scene->station, scene->store, &(struct problem){0});
    assert_non_null(shadow);
    *shadow->broker_fault = '\0';
    return shadow;
}

static struct alarm alarm_of(struct station *station, struct alarm_key key)
{
    struct alarm alarm;
    store_alarm_find(station->store, &key, &alarm);
    return alarm;
}

static void shadow_send(struct station *shadow, const char *message)
{
    station_begin(shadow);
    station_take_message(shadow, &(struct arrival){.device = "c1", .payload = span_of(message)});
    assert_true(station_commit(shadow));
}

static void shadow_pass(struct scene *scene, struct station *shadow, int64_t duration)
{
    scene->now.wall += duration;
    scene->now.steady += duration;
    shadow_tick(shadow, "disk full");
    assert_string_equal(shadow->storage_fault, "");
}

static void an_old_breach_is_still_a_cause(void **state)
{
    struct scene *scene = *state;
    struct alarm_key key = {.condition = CONDITION_PRESSURE_HIGH, .patient = scene->patient};
    scene_send(scene, "{'sys':210,'dia':80}");
    for (int i = 0; i < 30; i++) {
        scene_pass(scene, SECOND_MS);
        scene_send(scene, "{'sys':158,'dia':80}");
    }
    struct station *shadow = shadow_of(scene);
    shadow_send(shadow, "158/80");
    assert_true(alarm_of(shadow, key).active);
    shadow_send(shadow, "120/80");
    assert_false(alarm_of(shadow, key).active);
    assert_true(alarm_of(scene->station, key).active);
    shadow_close(shadow);
}

static int64_t set_add(struct scene *scene, enum source source)
{
    struct patient patient;
    struct reading reading = {.source = source,
                              .patient = scene->patient,
                              .time = scene->now.wall,
                              .values[VITAL_PULSE] = 70};
    station_begin(scene->station);
    store_patient_load(scene->store, scene->patient, &patient);
    store_reading_add(scene->store, &reading, NULL);
    station_observations_add(scene->station, &patient, &reading, "night",
                             (int[OBSERVATION_COUNT]){[OBSERVED_SPO2_SCALE] = 2});
    assert_true(station_commit(scene->station));
    return reading.id;
}

/* A file may hold a million, and the ward is unwatched while they are copied. */
static void imported_observations_are_left_behind(void **state)
{
    struct scene *scene = *state;
    int64_t entered = set_add(scene, SOURCE_NURSE), imported = set_add(scene, SOURCE_IMPORT);
    struct station *shadow = shadow_of(scene);
    struct observation_set set;
    assert_true(store_observations_load(shadow->store, entered, &set));
    assert_false(store_observations_load(shadow->store, imported, &set));
    shadow_close(shadow);
}

static void silence_is_still_an_alarm(void **state)
{
    struct scene *scene = *state;
    struct alarm_key overdue = {.condition = CONDITION_OVERDUE, .patient = scene->patient};
    struct alarm_key broker = {.condition = CONDITION_BROKER_DOWN};
    struct station *shadow = shadow_of(scene);
    shadow_pass(scene, shadow, 72 * MINUTE_MS - 1);
    assert_false(alarm_of(shadow, overdue).open);
    shadow_pass(scene, shadow, 1);
    assert_true(alarm_of(shadow, overdue).open);
    *shadow->broker_fault = '!';
    shadow_pass(scene, shadow, 15 * SECOND_MS - 1);
    assert_false(alarm_of(shadow, broker).open);
    shadow_pass(scene, shadow, 1);
    assert_true(alarm_of(shadow, broker).open);
    shadow_close(shadow);
}

static void little_space_does_not_flicker(void **state)
{
    static const struct {
        int64_t free_bytes;
        bool open;
    } steps[] = {{1000, false}, {999, true}, {1099, true}, {1100, false}};
    struct scene *scene = *state;
    struct alarm_key key = {.condition = CONDITION_STORAGE, .subject = "space"};
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        station_space_follow(scene->station, steps[i].free_bytes, 1000);
        assert_int_equal(alarm_of(scene->station, key).open, steps[i].open);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENE_TEST(an_old_breach_is_still_a_cause),
        SCENE_TEST(imported_observations_are_left_behind),
        SCENE_TEST(silence_is_still_an_alarm),
        SCENE_TEST(little_space_does_not_flicker),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
