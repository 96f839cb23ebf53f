/* A quieter ward, in simulated time. */
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/station/monitoring.h"
#include "daemon/station/patients.h"
#include "daemon/station/readings.h"
#include "daemon/station/review.h"
#include "daemon/store/chart.h"
#include "daemon/store/cuffs.h"
#include "daemon/store/monitoring.h"
#include "daemon/store/patients.h"
#include "daemon/store/quiet.h"
#include "daemon/store/wards.h"
#include "tests/unit/support/scene.h"

#define HIGH CONDITION_PRESSURE_HIGH

static void choose(struct scene *scene, struct quiet quiet)
{
    struct patient patient;
    station_begin(scene->station);
    store_patient_load(scene->store, scene->patient, &patient);
    TEXT_COPY(patient.ward, "Elm");
    assert_true(
        station_patient_update(scene->station, &scene->nurse, &patient, &(struct problem){0}));
    struct ward ward = {.id = store_ward_named(scene->store, "Elm"), .name = "Elm"};
    station_quiet_choose(scene->station, &scene->nurse, &ward, &quiet);
    assert_true(station_commit(scene->station));
}

static void sys_send(struct scene *scene, int sys)
{
    scene_send(scene, "{'sys':%d}", sys);
}

static void a_first_breach_is_silent_and_the_cuff_measures_again(void **state)
{
    struct scene *scene = *state;
    choose(scene, (struct quiet){.confirm = true});
    sys_send(scene, 165);
    assert_true(scene_alarm(scene, HIGH).confirming);
    assert_int_equal(store_repeats_since(scene->store, scene->patient, 0), 1);
    sys_send(scene, 150);
    assert_false(scene_alarm(scene, HIGH).open);
    assert_string_equal(scene_events(scene, HIGH), "");
}

static void a_second_breach_confirms_it(void **state)
{
    struct scene *scene = *state;
    choose(scene, (struct quiet){.confirm = true});
    sys_send(scene, 165);
    sys_send(scene, 161);
    assert_string_equal(scene_events(scene, HIGH), "raised");
    assert_false(scene_alarm(scene, HIGH).confirming);
}

static void it_sounds_after_five_minutes_with_no_value_to_believe(void **state)
{
    struct scene *scene = *state;
    choose(scene, (struct quiet){.confirm = true});
    sys_send(scene, 165);
    scene_send(scene, "{'sys':120,'flags':['movement']}");
    scene_send(scene, "{'map':90}");
    scene_pass(scene, 5 * MINUTE_MS - 1);
    assert_string_equal(scene_events(scene, HIGH), "");
    scene_pass(scene, 1);
    assert_string_equal(scene_events(scene, HIGH), "raised");
}

static void a_value_just_inside_leaves_it_silent_until_the_next_breach(void **state)
{
    struct scene *scene = *state;
    choose(scene, (struct quiet){.confirm = true});
    sys_send(scene, 165);
    sys_send(scene, 158);
    scene_pass(scene, 30 * MINUTE_MS);
    assert_string_equal(scene_events(scene, HIGH), "");
    sys_send(scene, 162);
    assert_string_equal(scene_events(scene, HIGH), "raised");
}

static void it_sounds_if_the_value_that_answered_is_voided(void **state)
{
    struct scene *scene = *state;
    choose(scene, (struct quiet){.confirm = true});
    sys_send(scene, 165);
    struct reading answer = scene_send(scene, "{'sys':158}");
    station_begin(scene->station);
    assert_true(station_reading_void(scene->station, &scene->nurse, &answer, "Wrong arm",
                                     &(struct problem){0}));
    assert_true(station_commit(scene->station));
    assert_string_equal(scene_events(scene, HIGH), "raised");
}

static void limit_set(struct scene *scene, enum vital vital, int high)
{
    struct patient patient;
    station_begin(scene->station);
    store_patient_load(scene->store, scene->patient, &patient);
    patient.limits.of[vital][LIMIT_HIGH] = high;
    assert_true(
        station_patient_update(scene->station, &scene->nurse, &patient, &(struct problem){0}));
    assert_true(station_commit(scene->station));
}

static void it_sounds_if_a_new_limit_makes_a_breach_of_the_answer(void **state)
{
    struct scene *scene = *state;
    choose(scene, (struct quiet){.confirm = true});
    sys_send(scene, 165);
    sys_send(scene, 158);
    limit_set(scene, VITAL_SYS, 140);
    assert_string_equal(scene_events(scene, HIGH), "raised");
}

static void breaches_that_come_behind_a_safe_value_do_not_wait(void **state)
{
    struct scene *scene = *state;
    choose(scene, (struct quiet){.confirm = true});
    scene_pass(scene, HOUR_MS);
    sys_send(scene, 120);
    scene_send(scene, "{'sys':185,'time':'2026-03-01T08:20:00Z'}");
    scene_send(scene, "{'sys':190,'time':'2026-03-01T08:40:00Z'}");
    assert_string_equal(scene_events(scene, HIGH), "raised cleared");
}

static void a_critical_value_and_a_nurses_never_wait(void **state)
{
    struct scene *scene = *state;
    choose(scene, (struct quiet){.confirm = true});
    sys_send(scene, 201);
    assert_string_equal(scene_events(scene, HIGH), "raised");
    station_begin(scene->station);
    station_enter_reading(scene->station, &scene->nurse, scene->patient,
                          &(struct sent_reading){.values[VITAL_PULSE] = 125}, &(struct reading){0},
                          &(struct problem){0});
    assert_true(station_commit(scene->station));
    assert_string_equal(scene_events(scene, CONDITION_PULSE_HIGH), "raised");
}

static void acknowledging_a_silent_alarm_tells_of_it_first(void **state)
{
    struct scene *scene = *state;
    choose(scene, (struct quiet){.confirm = true});
    sys_send(scene, 165);
    scene_acknowledge(scene, HIGH);
    scene_pass(scene, 10 * MINUTE_MS);
    assert_string_equal(scene_events(scene, HIGH), "raised acknowledged");
}

static void a_longer_rest_ends_on_time_or_at_a_worse_value(void **state)
{
    struct scene *scene = *state;
    choose(scene, (struct quiet){.rest_min = 240});
    sys_send(scene, 165);
    scene_acknowledge(scene, HIGH);
    scene_pass(scene, 4 * HOUR_MS - 1);
    sys_send(scene, 166);
    assert_string_equal(scene_events(scene, HIGH), "raised acknowledged");
    scene_pass(scene, 1);
    sys_send(scene, 166);
    scene_acknowledge(scene, HIGH);
    sys_send(scene, 176);
    assert_string_equal(scene_events(scene, HIGH), "worsened acknowledged worsened");
}

static int scheduled(struct scene *scene)
{
    struct cuff cuff;
    store_cuff_load(scene->store, "c1", &cuff);
    return cuff.scheduled;
}

static void a_critical_pressure_is_watched_closely_and_then_less_so(void **state)
{
    struct scene *scene = *state;
    sys_send(scene, 205);
    assert_int_equal(scheduled(scene), 60);
    choose(scene, (struct quiet){.close_watch = true});
    assert_int_equal(scheduled(scene), 5);
    sys_send(scene, 180);
    scene_pass(scene, 30 * MINUTE_MS - 1);
    assert_int_equal(scheduled(scene), 15);
    scene_pass(scene, 1);
    assert_int_equal(scheduled(scene), 60);
}

static void a_nurse_stops_it_until_the_next_spell(void **state)
{
    struct scene *scene = *state;
    choose(scene, (struct quiet){.close_watch = true});
    sys_send(scene, 70);
    station_begin(scene->station);
    assert_true(station_close_watch_stop(scene->station, &scene->nurse, scene->patient,
                                         &(struct problem){0}));
    assert_true(station_commit(scene->station));
    sys_send(scene, 65);
    assert_int_equal(scheduled(scene), 60);
    sys_send(scene, 120);
    assert_int_equal(scheduled(scene), 60);
    sys_send(scene, 70);
    assert_int_equal(scheduled(scene), 5);
}

static void a_cuff_with_no_schedule_is_not_given_one(void **state)
{
    struct scene *scene = *state;
    choose(scene, (struct quiet){.close_watch = true});
    struct patient patient;
    station_begin(scene->station);
    store_patient_load(scene->store, scene->patient, &patient);
    patient.interval_min = INTERVAL_NEVER;
    station_patient_update(scene->station, &scene->nurse, &patient, &(struct problem){0});
    assert_true(station_commit(scene->station));
    sys_send(scene, 70);
    assert_int_equal(scheduled(scene), 0);
}

/* The limit suggested for values given oldest first, half an hour apart, and ending in 0. */
static int suggested(enum vital vital, enum limit limit, const int *values)
{
    struct patient patient = {.limits = profile_limits(PROFILE_ADULT)};
    struct suggestion_search search = {.patient = &patient, .now = SCENE_START};
    int count = 0;
    while (values[count])
        count++;
    for (int back = 0; back < count; back++) {
        struct chart_entry entry = {.time = SCENE_START - back * 30 * MINUTE_MS};
        entry.values[vital] = values[count - 1 - back];
        if (!suggestion_search_step(&search, &entry))
            break;
    }
    struct limits limits;
    return suggestion_make(&search, &limits) ? limits.of[vital][limit] : 0;
}

#define SUGGESTED(vital, limit, ...) suggested(vital, limit, (const int[]){__VA_ARGS__, 0})

static void a_limit_is_suggested_for_one_who_sits_just_beyond_it(void **state)
{
    (void)state;
    assert_int_equal(SUGGESTED(VITAL_SYS, LIMIT_HIGH, 166, 150, 168, 163), 173);
    assert_int_equal(SUGGESTED(VITAL_SYS, LIMIT_HIGH, 166, 168, 163), 0);
    assert_int_equal(SUGGESTED(VITAL_SYS, LIMIT_HIGH, 166, 150, 150, 163), 0);
    assert_int_equal(SUGGESTED(VITAL_SYS, LIMIT_HIGH, 166, 150, 150, 150, 150, 150, 150, 150, 150,
                               150, 150, 168, 150, 163),
                     0);
}

static void it_stops_short_of_the_critical_limit(void **state)
{
    (void)state;
    assert_int_equal(SUGGESTED(VITAL_SYS, LIMIT_LOW, 84, 82, 86, 83), 81);
    assert_int_equal(SUGGESTED(VITAL_DIA, LIMIT_LOW, 24, 22, 26, 23), 25);
}

static void none_is_for_one_who_is_critical_or_getting_worse(void **state)
{
    (void)state;
    assert_int_equal(SUGGESTED(VITAL_SYS, LIMIT_HIGH, 198, 196, 199, 197, 201), 0);
    assert_int_equal(SUGGESTED(VITAL_SYS, LIMIT_HIGH, 162, 165, 169, 172), 0);
    assert_int_equal(SUGGESTED(VITAL_SYS, LIMIT_HIGH, 163, 161, 170, 168, 178, 175), 0);
    assert_int_equal(SUGGESTED(VITAL_PULSE, LIMIT_LOW, 60, 49, 47, 44), 0);
}

/* Acknowledges what sounds, and counts it. */
static void soundings_take(struct scene *scene, struct soundings *soundings)
{
    for (int condition = 0; condition < CONDITION_NEWS2; condition++) {
        struct alarm alarm = scene_alarm(scene, condition);
        if (!alarm.open || alarm.confirming || alarm.acknowledged.time)
            continue;
        ++*(alarm.priority == PRIORITY_HIGH ? &soundings->high : &soundings->medium);
        scene_acknowledge(scene, condition);
    }
}

static bool replay_visit(void *replay, const struct chart_entry *entry)
{
    replay_add(replay, entry);
    return true;
}

/* Values a minute apart, so that the next value is as good as a repeat. */
static void a_replay_sounds_as_the_station_did(void **state)
{
    struct scene *scene = *state;
    struct quiet quiet = {.confirm = true, .rest_min = 120};
    choose(scene, quiet);
    struct soundings live = {0}, replayed = {0};
    for (unsigned step = 0, drift = 1; step < 900; step++) {
        drift = drift * 1103515245 + 12345;
        int sys = 150 + (int)(step / 60 % 4) * 12 + (int)(drift >> 16) % 21;
        scene_pass(scene, MINUTE_MS);
        soundings_take(scene, &live);
        scene_send(scene, "{'sys':%d,'pulse':%d}", step < 899 ? sys : 120,
                   step % 7 || step == 899 ? 70 : 48);
        soundings_take(scene, &live);
    }
    struct patient patient;
    store_patient_load(scene->store, scene->patient, &patient);
    struct replay *replay = memory_new(sizeof *replay);
    replay_start(replay, &patient, quiet);
    store_chart_replay(scene->store, &patient, 0, INT64_MAX, replay_visit, replay);
    replay_finish(replay, &replayed);
    free(replay);
    assert_true(live.medium > 10 && live.high > 10);
    assert_int_equal(replayed.medium, live.medium);
    assert_int_equal(replayed.high + replayed.reminders, live.high);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENE_TEST(a_first_breach_is_silent_and_the_cuff_measures_again),
        SCENE_TEST(a_second_breach_confirms_it),
        SCENE_TEST(it_sounds_after_five_minutes_with_no_value_to_believe),
        SCENE_TEST(a_value_just_inside_leaves_it_silent_until_the_next_breach),
        SCENE_TEST(it_sounds_if_the_value_that_answered_is_voided),
        SCENE_TEST(it_sounds_if_a_new_limit_makes_a_breach_of_the_answer),
        SCENE_TEST(breaches_that_come_behind_a_safe_value_do_not_wait),
        SCENE_TEST(a_critical_value_and_a_nurses_never_wait),
        SCENE_TEST(acknowledging_a_silent_alarm_tells_of_it_first),
        SCENE_TEST(a_longer_rest_ends_on_time_or_at_a_worse_value),
        SCENE_TEST(a_critical_pressure_is_watched_closely_and_then_less_so),
        SCENE_TEST(a_nurse_stops_it_until_the_next_spell),
        SCENE_TEST(a_limit_is_suggested_for_one_who_sits_just_beyond_it),
        SCENE_TEST(it_stops_short_of_the_critical_limit),
        SCENE_TEST(none_is_for_one_who_is_critical_or_getting_worse),
        SCENE_TEST(a_replay_sounds_as_the_station_did),
        SCENE_TEST(a_cuff_with_no_schedule_is_not_given_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
