/* A record is read on a worker and audited afterwards, so the patient may be erased in between. */
#include "daemon/station/disk_outage.h"
#include "daemon/station/patients.h"
#include "daemon/station/retention.h"
#include "daemon/store/patients.h"
#include "daemon/store/query.h"
#include "tests/unit/support/scene.h"

static int64_t discharged_add(struct scene *scene, const char *mrn)
{
    struct patient patient;
    assert_true(store_patient_load(scene->store, scene_admit(scene, mrn), &patient));
    station_begin(scene->station);
    station_patient_discharge(scene->station, &scene->nurse, &patient);
    assert_true(station_commit(scene->station));
    return patient.id;
}

static int64_t erased_add(struct scene *scene)
{
    int64_t patient = discharged_add(scene, "H-GONE");
    bool finished = false;
    station_begin(scene->station);
    station_patient_erase(scene->station, &scene->nurse, patient, &finished, &(struct problem){0});
    assert_true(station_commit(scene->station) && finished);
    return patient;
}

static void look_audit(struct scene *scene, struct station *station, int64_t patient)
{
    station_begin(station);
    station_audit(station, &scene->nurse, "patient.opened", patient, "their record");
    assert_true(station_commit(station));
}

static int64_t looks_at(struct scene *scene, int64_t patient)
{
    return query_value(scene->store,
                       "SELECT count(*) FROM audit WHERE patient = ? AND action = 'patient.opened'",
                       ARGS(INT(patient)));
}

static void a_look_audited_after_the_erasure_leaves_nothing(void **state)
{
    struct scene *scene = *state;
    int64_t kept = discharged_add(scene, "H-KEPT"), erased = erased_add(scene);
    look_audit(scene, scene->station, kept);
    look_audit(scene, scene->station, erased);
    assert_int_equal(looks_at(scene, kept), 1);
    assert_int_equal(looks_at(scene, erased), 0);
}

/* A shadow knows neither of these patients. */
static void nor_does_one_that_a_shadow_hands_back(void **state)
{
    struct scene *scene = *state;
    int64_t kept = discharged_add(scene, "H-KEPT"), erased = erased_add(scene);
    struct station *shadow = shadow_open(scene->station, scene->store, &(struct problem){0});
    look_audit(scene, shadow, kept);
    look_audit(scene, shadow, erased);
    station_outage_record(scene->station, shadow, scene->now, "disk full");
    shadow_close(shadow);
    assert_int_equal(looks_at(scene, kept), 1);
    assert_int_equal(looks_at(scene, erased), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENE_TEST(a_look_audited_after_the_erasure_leaves_nothing),
        SCENE_TEST(nor_does_one_that_a_shadow_hands_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
