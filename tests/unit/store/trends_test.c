/* Trends against a plain recomputation, which takes its calendar from strftime. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "daemon/base/memory.h"
#include "daemon/base/zone.h"
#include "daemon/store/query.h"
#include "daemon/store/readings.h"
#include "daemon/store/trends.h"
#include "tests/unit/support/scene.h"

enum { SEEDS = 6, ROUNDS = 40, READINGS_MOST = 4000, KEY_SIZE = 40 };

static const struct period always = {INT64_MIN, INT64_MAX};

/* Changes by an hour, by half an hour and at midnight; and offsets that are not whole hours. */
static const char *const zones[] = {"Europe/London", "Australia/Lord_Howe", "America/Havana",
                                    "Asia/Kathmandu", "UTC"};

static const struct grouping {
    const char *size, *key;
} groupings[] = {{"1h", "%F %H %z"}, {"1d", "%F"}, {"1w", "%G %V"}, {"1mo", "%Y %m"}};

struct trial {
    struct store *store;
    unsigned short random[3];
    int64_t patients[2];
    struct reading readings[READINGS_MOST]; /* by time; a deleted one has no patient and no id */
    size_t count;
};

static int64_t instant_of(const char *text)
{
    int64_t instant;
    assert_true(rfc3339_parse(text, &instant, &(bool){0}));
    return instant;
}

static int64_t below(struct trial *trial, int64_t limit)
{
    return nrand48(trial->random) % limit;
}

static int64_t any_time(struct trial *trial)
{
    return SCENE_START + below(trial, INT64_C(42) * 24 * 12) * 5 * MINUTE_MS - below(trial, 2);
}

static void reading_arrive(struct trial *trial)
{
    struct reading reading = {.time = any_time(trial), .source = below(trial, 3)};
    reading.patient = below(trial, 10) ? trial->patients[below(trial, 2)] : 0;
    reading.verdict = below(trial, 4) ? VERDICT_ACCEPTED : below(trial, VERDICT_COUNT);
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        reading.values[vital] = below(trial, 2) ? (int)below(trial, 300) : 0;
    store_reading_add(trial->store, &reading, NULL);
    size_t at = trial->count++;
    for (; at && trial->readings[at - 1].time > reading.time; at--)
        trial->readings[at] = trial->readings[at - 1];
    trial->readings[at] = reading;
}

static void reading_change(struct trial *trial)
{
    struct reading *reading = &trial->readings[below(trial, (int64_t)trial->count)];
    int64_t former = reading->patient, choice = below(trial, 4);
    if (!reading->id)
        return;
    if (!choice) {
        query_run(trial->store, "DELETE FROM readings WHERE id = ?", ARGS(INT(reading->id)));
        reading->id = reading->patient = 0;
        return;
    }
    if (choice == 1)
        reading->voided.time = SCENE_START;
    else
        reading->patient = trial->patients[below(trial, 2)];
    store_reading_correct(trial->store, reading,
                          choice == 1 ? CORRECTION_VOIDED : CORRECTION_ASSIGNED, former,
                          &(struct signature){0});
}

/* The C library is the second opinion. */
static void zones_select(const char *name)
{
    zone_select(name);
    setenv("TZ", name, 1);
    tzset();
}

static void key_make(char key[KEY_SIZE], const char *format, int64_t time)
{
    struct tm local;
    localtime_r(&(time_t){time / SECOND_MS}, &local);
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
    assert_true(strftime(key, KEY_SIZE, format, &local));
}

struct comparison {
    const struct trial *trial;
    int64_t patient;
    struct period period;
    const char *key;
    size_t next;
};

/* The next reading that should be in the trend, or NULL. */
static const struct reading *comparison_peek(struct comparison *comparison)
{
    for (; comparison->next < comparison->trial->count; comparison->next++) {
        const struct reading *reading = &comparison->trial->readings[comparison->next];
        if (reading->patient == comparison->patient && reading->verdict != VERDICT_REJECTED &&
            !reading->voided.time && reading_vitals(reading) &&
            reading->time >= comparison->period.start && reading->time < comparison->period.end)
            return reading;
    }
    return NULL;
}

static void plainly_add(struct tally *tally, const struct reading *reading)
{
    tally->readings++;
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        struct vital_tally *of = &tally->of[vital];
        int value = reading->values[vital];
        of->count += value > 0;
        of->sum += value;
        of->least = value && (!of->least || value < of->least) ? value : of->least;
        of->most = value > of->most ? value : of->most;
    }
}

static bool bucket_compare(void *context, int64_t start, const struct tally *tally)
{
    struct comparison *comparison = context;
    char key[KEY_SIZE], other[KEY_SIZE];
    key_make(key, comparison->key, start);
    key_make(other, comparison->key, start - 1);
    assert_string_not_equal(key, other);
    struct tally expected = {0};
    for (const struct reading *reading; (reading = comparison_peek(comparison));
         comparison->next++) {
        key_make(other, comparison->key, reading->time);
        if (strcmp(key, other) != 0)
            break;
        plainly_add(&expected, reading);
    }
    assert_true(expected.readings);
    assert_memory_equal(tally, &expected, sizeof expected);
    return true;
}

static void trends_compare(struct trial *trial)
{
    for (size_t i = 0; i < COUNT_OF(groupings); i++) {
        struct comparison comparison = {.trial = trial, .period = always, .key = groupings[i].key};
        comparison.patient = trial->patients[below(trial, 2)];
        if (below(trial, 2)) {
            comparison.period.start = any_time(trial);
            comparison.period.end = comparison.period.start + below(trial, 20 * DAY_MS);
        }
        assert_true(store_trend_walk(trial->store, comparison.patient, comparison.period,
                                     bucket_size_named(groupings[i].size), bucket_compare,
                                     &comparison));
        assert_null(comparison_peek(&comparison));
    }
}

static void trial_round(struct trial *trial)
{
    store_begin(trial->store);
    for (int64_t left = trial->count ? below(trial, 3) * below(trial, 45) : 100; left; left--)
        reading_arrive(trial);
    for (int64_t left = below(trial, 12); left; left--)
        reading_change(trial);
    for (int64_t left = below(trial, 4); left; left--)
        store_trends_advance(trial->store);
    if (!below(trial, 10))
        zones_select(zones[below(trial, COUNT_OF(zones))]);
    trends_compare(trial);
    assert_true(store_commit(trial->store));
}

static void trends_equal_a_recomputation_under_random_changes(void **state)
{
    for (size_t seed = 0; seed < SEEDS; seed++) {
        scene_open(state);
        struct scene *scene = *state;
        struct trial *trial = memory_new(sizeof *trial);
        trial->store = scene->store;
        trial->random[1] = (unsigned short)seed;
        trial->patients[0] = scene->patient;
        trial->patients[1] = scene_admit(scene, "H-2");
        zones_select(zones[seed % COUNT_OF(zones)]);
        for (int round = 0; round < ROUNDS; round++)
            trial_round(trial);
        free(trial);
        scene_close(state);
    }
}

static void assert_bucket(const char *size, const char *time, const char *start, int minutes)
{
    struct period bucket = bucket_around(bucket_size_named(size), instant_of(time));
    assert_string_equal(rfc3339_format((char[RFC3339_SIZE]){0}, bucket.start), start);
    assert_int_equal(bucket.end - bucket.start, minutes * MINUTE_MS);
}

static void buckets_follow_the_clocks(void **state)
{
    (void)state;
    zones_select("Europe/London");
    assert_bucket("1d", "2026-03-29T22:59:59Z", "2026-03-29T00:00:00Z", 23 * 60);
    assert_bucket("1d", "2026-10-25T23:59:59Z", "2026-10-24T23:00:00Z", 25 * 60);
    assert_bucket("6h", "2026-10-25T01:30:00Z", "2026-10-24T23:00:00Z", 7 * 60);
    assert_bucket("1h", "2026-10-25T00:30:00Z", "2026-10-25T00:00:00Z", 60);
    assert_bucket("1h", "2026-10-25T01:30:00Z", "2026-10-25T01:00:00Z", 60);
    assert_bucket("1mo", "2024-02-29T12:00:00Z", "2024-02-01T00:00:00Z", 29 * 24 * 60);
    assert_bucket("1w", "1967-01-01T12:00:00Z", "1966-12-26T00:00:00Z", 7 * 24 * 60);
    zones_select("America/Havana"); /* where midnight comes twice */
    assert_bucket("1d", "2025-11-02T05:30:00Z", "2025-11-02T04:00:00Z", 25 * 60);
}

static void the_chores_tally_days_and_tally_them_again_in_a_new_zone(void **state)
{
    struct scene *scene = *state;
    static const char *const tallied = "SELECT start FROM trend_days WHERE tally IS NOT NULL";
    zones_select("UTC");
    for (int i = 0; i < 100; i++)
        scene_send(scene, "{'sys':120,'dia':80}");
    scene_pass(scene, SECOND_MS);
    assert_int_equal(query_value(scene->store, tallied, NO_ARGS), instant_of("2026-03-01"));
    zones_select("Asia/Tokyo");
    scene_pass(scene, SECOND_MS);
    assert_int_equal(query_value(scene->store, tallied, NO_ARGS), instant_of("2026-02-28T15:00Z"));
    assert_false(store_trends_advance(scene->store));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(trends_equal_a_recomputation_under_random_changes),
        cmocka_unit_test(buckets_follow_the_clocks),
        SCENE_TEST(the_chores_tally_days_and_tally_them_again_in_a_new_zone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
