#include "daemon/station/patients.h"
#include "daemon/store/patients.h"
#include "daemon/store/query.h"
#include "daemon/store/readings.h"
#include "daemon/store/sinks.h"
#include "daemon/store/waveforms.h"
#include "tests/unit/support/scene.h"

#define ROWS(scene, table) query_value((scene)->store, "SELECT count(*) FROM " table, NO_ARGS)

/* The scene's two clocks are far apart, which is taken for a jump. */
static struct scene *settled(void **state)
{
    scene_pass(*state, SECOND_MS);
    scene_pass(*state, DAY_MS);
    return *state;
}

static void readings_add(struct scene *scene, int64_t patient, int count)
{
    store_begin(scene->store);
    while (count--)
        store_reading_add(scene->store,
                          &(struct reading){.patient = patient,
                                            .time = scene->now.wall,
                                            .received = scene->now.wall,
                                            .values = {120, 80}},
                          NULL);
    assert_true(store_commit(scene->store));
}

static int64_t discharged_add(struct scene *scene)
{
    struct patient patient;
    assert_true(store_patient_load(scene->store, scene_admit(scene, "H-2"), &patient));
    station_begin(scene->station);
    station_patient_discharge(scene->station, &scene->nurse, &patient);
    assert_true(station_commit(scene->station));
    return patient.id;
}

static void ticks_pass(struct scene *scene, int count)
{
    while (count--)
        scene_pass(scene, SECOND_MS);
}

static void waveforms_and_payloads_expire_and_readings_stay(void **state)
{
    struct scene *scene = settled(state);
    readings_add(scene, discharged_add(scene), 1);
    scene_send(scene, "not a reading");
    store_waveform_save(scene->store,
                        &(struct waveform){.started = scene->now.wall, .settled = true});
    scene_pass(scene, 30 * DAY_MS);
    assert_int_equal(ROWS(scene, "payloads") + ROWS(scene, "waveforms"), 2);
    scene_send(scene, "nor is this");
    scene_pass(scene, SECOND_MS);
    assert_int_equal(ROWS(scene, "waveforms"), 0);
    assert_int_equal(ROWS(scene, "payloads"), 1);
    scene_pass(scene, 3650 * DAY_MS);
    assert_int_equal(ROWS(scene, "readings"), 3);
}

static void readings_expire_in_steps_unless_they_are_needed(void **state)
{
    struct scene *scene = settled(state);
    scene->settings.retention.readings = 10 * DAY_MS;
    int64_t gone = discharged_add(scene);
    readings_add(scene, scene->patient, 600);
    readings_add(scene, gone, 1200);
    assert_int_equal(scene_send(scene, "{'sys':120,'dia':80,'mrn':'?'}").review, REVIEW_UNASSIGNED);
    scene_pass(scene, 5 * DAY_MS);
    readings_add(scene, gone, 7);
    scene_pass(scene, 6 * DAY_MS);
    ticks_pass(scene, 1);
    assert_in_range(ROWS(scene, "readings"), 1000, 1800);
    ticks_pass(scene, 5);
    assert_int_equal(ROWS(scene, "readings"), 600 + 1 + 7);
    assert_int_equal(store_verdict_count(scene->store, VERDICT_ACCEPTED), 600 + 1 + 7);
    scene_pass(scene, 5 * DAY_MS);
    ticks_pass(scene, 5);
    assert_int_equal(ROWS(scene, "readings"), 600 + 1);
}

static void a_reading_that_a_sink_has_yet_to_deliver_does_not_expire(void **state)
{
    struct scene *scene = settled(state);
    scene->settings.retention.readings = DAY_MS;
    int64_t gone = discharged_add(scene);
    readings_add(scene, gone, 5);
    struct sink_state sink = {.name = "record", .kind = "hl7", .position = {.reading = 3}};
    store_begin(scene->store);
    store_sink_save(scene->store, &sink);
    store_parked_add(scene->store, &sink, &(struct parked){.patient = gone, .reading = 2});
    assert_true(store_commit(scene->store));
    scene_pass(scene, 2 * DAY_MS);
    ticks_pass(scene, 2);
    assert_int_equal(ROWS(scene, "readings"), 3);
    assert_int_equal(ROWS(scene, "parked"), 1);

    store_begin(scene->store);
    store_sinks_retire(scene->store);
    assert_true(store_commit(scene->store));
    scene_pass(scene, DAY_MS);
    assert_int_equal(ROWS(scene, "readings") + ROWS(scene, "parked"), 0);
}

static void a_clock_set_wrongly_for_some_hours_deletes_nothing(void **state)
{
    struct scene *scene = settled(state);
    scene->settings.retention.readings = 10 * DAY_MS;
    readings_add(scene, discharged_add(scene), 1);
    scene->now.wall += 3650 * DAY_MS;
    ticks_pass(scene, 2);
    scene_pass(scene, 23 * HOUR_MS);
    assert_int_equal(ROWS(scene, "readings"), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENE_TEST(waveforms_and_payloads_expire_and_readings_stay),
        SCENE_TEST(readings_expire_in_steps_unless_they_are_needed),
        SCENE_TEST(a_reading_that_a_sink_has_yet_to_deliver_does_not_expire),
        SCENE_TEST(a_clock_set_wrongly_for_some_hours_deletes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
