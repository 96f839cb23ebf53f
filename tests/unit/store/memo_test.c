/* What the writer keeps in memory never shows: it answers as the tables would. */
#include "daemon/station/readings.h"
#include "daemon/store/alarms.h"
#include "daemon/store/assignments.h"
#include "daemon/store/chart.h"
#include "daemon/store/cuffs.h"
#include "daemon/store/monitoring.h"
#include "daemon/store/patients.h"
#include "daemon/store/query.h"
#include "daemon/store/readings.h"
#include "tests/unit/support/scene.h"

struct known {
    bool present, news2_alarm;
    int interval_min, sys_high;
    unsigned conditions;
    int64_t wearer;
};

static struct known known_now(struct scene *scene)
{
    struct patient patient = {0};
    struct monitoring monitoring;
    struct cuff cuff;
    bool present = store_patient_load(scene->store, scene->patient, &patient);
    store_monitoring_load(scene->store, scene->patient, &monitoring);
    store_cuff_load(scene->store, "c1", &cuff);
    return (struct known){.present = present,
                          .news2_alarm = monitoring.news2_when == NEWS2_WHEN_ALWAYS,
                          .interval_min = patient.interval_min,
                          .sys_high = patient.limits.of[VITAL_SYS][LIMIT_HIGH],
                          .conditions = store_conditions_active(scene->store, scene->patient),
                          .wearer =
                              store_wearing(scene->store, &cuff, scene->now.wall + HOUR_MS).wearer};
}

/* Asks before as well, so that there is something to forget. */
static struct known known_after(struct scene *scene, const char *sql)
{
    known_now(scene);
    query_run(scene->store, sql, NO_ARGS);
    assert_null(store_error(scene->store));
    return known_now(scene);
}

static void a_change_by_any_statement_is_seen(void **state)
{
    struct scene *scene = *state;
    scene_admit(scene, "H-2");
    scene_send(scene, "220/90");
    assert_int_equal(known_now(scene).conditions, CONDITION_BIT(CONDITION_PRESSURE_HIGH));
    assert_int_equal(known_after(scene, "UPDATE alarms SET patient = 2").conditions, 0);
    assert_int_not_equal(known_after(scene, "UPDATE alarms SET patient = 1").conditions, 0);
    assert_int_equal(known_after(scene, "DELETE FROM alarms").conditions, 0);

    assert_int_equal(known_after(scene, "UPDATE patients SET interval_min = 7").interval_min, 7);
    assert_int_equal(known_after(scene, "UPDATE limits SET high = 150").sys_high, 150);
    assert_true(
        known_after(scene, "INSERT INTO monitoring VALUES (1, 1, 1, 0, 0, '', '', 0)").news2_alarm);
    assert_false(known_after(scene, "DELETE FROM monitoring").news2_alarm);

    assert_int_equal(known_after(scene, "UPDATE assignments SET patient = 2").wearer, 2);
    assert_int_equal(
        known_after(scene, "REPLACE INTO assignments VALUES (1, 'c2', 2, 0, NULL, 0)").wearer, 0);
    query_run(scene->store, "PRAGMA foreign_keys = OFF", NO_ARGS);
    assert_false(known_after(scene, "DELETE FROM patients").present);
}

static void what_was_undone_is_not_remembered(void **state)
{
    struct scene *scene = *state;
    store_begin(scene->store);
    assert_int_equal(known_after(scene, "UPDATE limits SET high = 150").sys_high, 150);
    store_rollback(scene->store);
    assert_int_equal(known_now(scene).sys_high, 160);

    store_begin(scene->store);
    assert_int_equal(known_after(scene, "UPDATE limits SET high = 150").sys_high, 150);
    query_run(scene->store, "UPDATE limits SET high = NULL", NO_ARGS);
    assert_false(known_now(scene).present);
    assert_false(store_commit(scene->store));
    store_begin(scene->store);
    assert_int_equal(known_now(scene).sys_high, 160);
    assert_true(store_commit(scene->store));
}

static void patients_who_share_a_slot_are_not_confused(void **state)
{
    struct scene *scene = *state;
    query_run(scene->store, "UPDATE sqlite_sequence SET seq = 1 << 20 WHERE name = 'patients'",
              NO_ARGS);
    int64_t ids[] = {scene->patient, scene_admit(scene, "H-2")};
    for (int turn = 0; turn < 4; turn++) {
        struct patient patient;
        assert_true(store_patient_load(scene->store, ids[turn % 2], &patient));
        assert_string_equal(patient.mrn, turn % 2 ? "H-2" : "H-1");
    }
}

static int64_t newest_of(struct scene *scene, int64_t patient, enum vital vital)
{
    struct newest newest = {0};
    store_newest_load(scene->store, patient, vital, &newest);
    return newest.reading;
}

static void message_take(struct scene *scene, const char *device, const char *text)
{
    station_take_message(scene->station, &(struct arrival){device, span_of(text), false});
}

static void each_vital_of_a_batch_gets_its_own_newest_reading(void **state)
{
    struct scene *scene = *state;
    int64_t other = scene_admit(scene, "H-2");
    scene_assign(scene, other, "c2");
    scene_pass(scene, MINUTE_MS);
    station_begin(scene->station);
    message_take(scene, "c1",
                 "[{\"age_ms\":10,\"sys\":120,\"dia\":80},{\"age_ms\":30,\"temp\":37},"
                 "{\"age_ms\":20,\"sys\":121,\"dia\":80,\"pulse\":70}]");
    message_take(scene, "c2", "{\"pulse\":70}");
    message_take(scene, "c1", "{\"age_ms\":25,\"pulse\":71,\"temp\":37}");
    assert_true(station_commit(scene->station));
    assert_int_equal(query_value(scene->store, "SELECT count(*) FROM newest", NO_ARGS), 4);
    assert_int_equal(query_value(scene->store, "SELECT max(reading) FROM newest", NO_ARGS), 5);
    assert_int_equal(newest_of(scene, scene->patient, VITAL_SYS), 1);
    assert_int_equal(newest_of(scene, scene->patient, VITAL_PULSE), 3);
    assert_int_equal(newest_of(scene, scene->patient, VITAL_TEMP), 5);
    assert_int_equal(newest_of(scene, other, VITAL_PULSE), 4);

    station_begin(scene->station);
    message_take(scene, "c2", "{\"pulse\":72}");
    station_rollback(scene->station);
    assert_int_equal(newest_of(scene, other, VITAL_PULSE), 4);
}

static int battery_of(struct scene *scene, const char *device)
{
    struct cuff cuff;
    store_cuff_load(scene->store, device, &cuff);
    assert_string_equal(cuff.device, device);
    assert_false(cuff.changed);
    return cuff.battery;
}

static void battery_save(struct scene *scene, const char *device, int battery)
{
    struct cuff cuff;
    store_cuff_load(scene->store, device, &cuff);
    cuff.battery = battery;
    cuff.changed = true;
    store_cuff_save(scene->store, &cuff);
}

static void cuffs_that_share_a_key_are_not_confused(void **state)
{
    struct scene *scene = *state;
    battery_save(scene, "Aa", 10);
    assert_int_equal(battery_of(scene, "BB"), BATTERY_UNKNOWN);
    battery_save(scene, "BB", 20);
    assert_int_equal(battery_of(scene, "Aa"), 10);
    assert_int_equal(battery_of(scene, "BB"), 20);

    store_begin(scene->store);
    battery_save(scene, "BB", 30);
    store_rollback(scene->store);
    assert_int_equal(battery_of(scene, "BB"), 20);
}

static void a_deleted_readings_id_is_not_used_again(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "120/80");
    scene_send(scene, "121/80");
    query_run(scene->store, "DELETE FROM readings", NO_ARGS);
    assert_int_equal(store_reading_last_id(scene->store), 2);
    assert_int_equal(scene_send(scene, "122/80").id, 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENE_TEST(a_change_by_any_statement_is_seen),
        SCENE_TEST(what_was_undone_is_not_remembered),
        SCENE_TEST(patients_who_share_a_slot_are_not_confused),
        SCENE_TEST(cuffs_that_share_a_key_are_not_confused),
        SCENE_TEST(each_vital_of_a_batch_gets_its_own_newest_reading),
        SCENE_TEST(a_deleted_readings_id_is_not_used_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
