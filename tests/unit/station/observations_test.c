/* Sets of observations in simulated time: across hours, stays, an outage and erasure. */
#include "tests/unit/support/scene.h"

#include "daemon/station/patients.h"
#include "daemon/station/readings.h"
#include "daemon/station/retention.h"
#include "daemon/store/disk_outage.h"
#include "daemon/store/observations.h"
#include "daemon/store/patients.h"
#include "daemon/store/query.h"

/* All but the pressure and pulse, scoring 3 for respiration. */
static const struct sent_reading bedside = {
    .given = VITAL_BIT(VITAL_RESP) | VITAL_BIT(VITAL_SPO2) | VITAL_BIT(VITAL_TEMP),
    .values = {[VITAL_RESP] = 25, [VITAL_SPO2] = 98, [VITAL_TEMP] = 37},
    .observed = {
        [OBSERVED_BREATHING] = BREATHING_AIR, [OBSERVED_CONSCIOUSNESS] = CONSCIOUSNESS_ALERT}};

static void enter(struct scene *scene, const struct sent_reading *sent)
{
    station_begin(scene->station);
    assert_true(station_enter_reading(scene->station, &scene->nurse, scene->patient, sent,
                                      &(struct reading){0}, &(struct problem){0}));
    assert_true(station_commit(scene->station));
}

static struct patient patient_of(struct scene *scene)
{
    struct patient patient;
    assert_true(store_patient_load(scene->store, scene->patient, &patient));
    return patient;
}

/* -1 if there is none. */
static int last_total(struct scene *scene, struct store *store)
{
    struct patient patient = patient_of(scene);
    struct observation_set set;
    bool found = store_observations_last_complete(store, &patient, &set);
    assert_null(store_error(store));
    return found ? observation_set_score(&set).total : -1;
}

static void discharge(struct scene *scene)
{
    struct patient patient = patient_of(scene);
    scene_pass(scene, MINUTE_MS);
    station_begin(scene->station);
    station_patient_discharge(scene->station, &scene->nurse, &patient);
    assert_true(station_commit(scene->station));
}

static void a_set_borrows_from_the_hour_around_it_and_then_stands(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'sys':85,'dia':60,'pulse':70}");
    scene_pass(scene, HOUR_MS + 1);
    enter(scene, &bedside);
    assert_int_equal(last_total(scene, scene->store), -1);
    scene_pass(scene, HOUR_MS);
    scene_send(scene, "{'sys':105,'dia':60,'pulse':70}");
    assert_int_equal(last_total(scene, scene->store), 4);
    scene_send(scene, "{'sys':120,'dia':60,'pulse':70}");
    assert_int_equal(last_total(scene, scene->store), 4);
}

static void a_pressure_after_the_hour_completes_nothing(void **state)
{
    struct scene *scene = *state;
    enter(scene, &bedside);
    scene_pass(scene, HOUR_MS + 1);
    scene_send(scene, "{'sys':105,'dia':60,'pulse':70}");
    assert_int_equal(last_total(scene, scene->store), -1);
}

static void the_last_score_stays_in_sight_while_the_disk_fails(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'sys':120,'dia':60,'pulse':70}");
    enter(scene, &bedside);
    struct store *excerpt = store_outage_open(scene->store, 1000, &(struct problem){0});
    assert_int_equal(last_total(scene, excerpt), 3);
    store_close(excerpt);
}

static void a_new_stay_inherits_no_score_and_no_part(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'sys':120,'dia':60,'pulse':70}");
    enter(scene, &bedside);
    discharge(scene);
    struct patient patient = patient_of(scene);
    patient.id = patient.discharged = 0;
    station_begin(scene->station);
    assert_true(
        station_patient_admit(scene->station, &scene->nurse, &patient, true, &(struct problem){0}));
    assert_true(station_commit(scene->station));
    assert_int_equal(patient.id, scene->patient);
    enter(scene, &bedside);
    assert_int_equal(last_total(scene, scene->store), -1);
}

static void erasure_leaves_no_set_and_no_limit(void **state)
{
    struct scene *scene = *state;
    static const char rows[] = "SELECT (SELECT count(*) FROM observations)"
                               " + (SELECT count(*) FROM readings)"
                               " + (SELECT count(*) FROM limit_history)";
    enter(scene, &bedside);
    enter(scene, &(struct sent_reading){.observed[OBSERVED_BREATHING] = BREATHING_OXYGEN});
    assert_int_equal(query_value(scene->store, rows, NO_ARGS), 4 + VITAL_COUNT * LIMIT_COUNT);
    discharge(scene);
    station_begin(scene->station);
    assert_true(station_patient_erase(scene->station, &scene->nurse, scene->patient, &(bool){0},
                                      &(struct problem){0}));
    assert_true(station_commit(scene->station));
    assert_int_equal(query_value(scene->store, rows, NO_ARGS), 0);
    assert_int_equal(store_fact(scene->store, "verdict.3"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENE_TEST(a_set_borrows_from_the_hour_around_it_and_then_stands),
        SCENE_TEST(a_pressure_after_the_hour_completes_nothing),
        SCENE_TEST(the_last_score_stays_in_sight_while_the_disk_fails),
        SCENE_TEST(a_new_stay_inherits_no_score_and_no_part),
        SCENE_TEST(erasure_leaves_no_set_and_no_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
