/* What is stored, and must stay as it is when a vital is added. */
#include "daemon/store/patients.h"
#include "daemon/store/query.h"
#include "daemon/ward/causes.h"
#include "tests/unit/support/scene.h"

static void a_fingerprint_stays_and_tells_each_vital_apart(void **unused)
{
    (void)unused;
    struct sent_reading sent = {.values = {120, 80, 93, 70, 97, 36.5, 16}};
    int64_t fingerprint = reading_identify(&sent, 0).fingerprint;
    assert_int_equal(fingerprint, INT64_C(6695422430011181544));
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        struct sent_reading other = sent;
        other.values[vital]++;
        assert_int_not_equal(reading_identify(&other, 0).fingerprint, fingerprint);
    }
}

static void each_concern_keeps_a_bit_of_its_own(void **unused)
{
    (void)unused;
    assert_int_equal(concerns_raised_by(&(struct reading){.dropped = 0x7f}), 0x7f);
    assert_int_equal(concerns_raised_by(&(struct reading){.failed = true}), 0x80);
    assert_int_equal(concerns_raised_by(&(struct reading){.unreadable = true}), 0x100);
    struct reading all = {
        .dropped = VITAL_BIT(VITAL_COUNT) - 1, .failed = true, .unreadable = true};
    assert_int_equal(concerns_raised_by(&all), CONCERNS_ALL);
}

static void every_profile_has_limits_that_rise_and_are_possible(void **unused)
{
    (void)unused;
    for (int profile = 0; profile < PROFILE_COUNT; profile++) {
        struct limits limits = profile_limits(profile);
        struct problem problem = {0};
        for (int vital = 0; vital < VITAL_COUNT; vital++) {
            const int *row = limits.of[vital];
            if (!row[LIMIT_LOW] && !row[LIMIT_HIGH])
                fail_msg("%s has no limit for %s", profile_names[profile], vital_name(vital));
            for (int limit = 0; limit < LIMIT_COUNT; limit++)
                if (row[limit])
                    limits_set(&limits, vital, limit, (double)row[limit] / vital_steps(vital),
                               &problem);
        }
        if (problem.kind || !limits_check(&limits, &problem))
            fail_msg("%s: %s", profile_names[profile], problem.detail);
    }
}

static void every_vital_has_a_column_and_limits_for_earlier_patients(void **unused)
{
    (void)unused;
    struct store *store = store_open(":memory:", &(struct problem){0});
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        if (!query_value(store, "SELECT 1 FROM pragma_table_info('readings') WHERE name = ?",
                         ARGS(TEXT(vital_name(vital)))))
            fail_msg("a migration must add the column %s to readings", vital_name(vital));

    struct patient saved = {.profile = PROFILE_NEONATAL,
                            .limits = profile_limits(PROFILE_NEONATAL)};
    struct patient loaded;
    store_begin(store);
    store_patient_save(store, &saved);
    query_run(store, "DELETE FROM limits WHERE vital > 6", NO_ARGS);
    assert_true(store_patient_load(store, saved.id, &loaded));
    assert_memory_equal(&loaded.limits, &saved.limits, sizeof saved.limits);
    store_close(store);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fingerprint_stays_and_tells_each_vital_apart),
        cmocka_unit_test(each_concern_keeps_a_bit_of_its_own),
        cmocka_unit_test(every_profile_has_limits_that_rise_and_are_possible),
        cmocka_unit_test(every_vital_has_a_column_and_limits_for_earlier_patients),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
