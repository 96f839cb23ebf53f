/* NEWS2: both sides of every edge of its chart, and the life of its alarm. */
#include "tests/unit/support/scene.h"

#include "daemon/base/memory.h"
#include "daemon/station/monitoring.h"
#include "daemon/station/readings.h"
#include "daemon/station/review.h"

#define assert_events(scene, expected) \
    assert_string_equal(scene_events(scene, CONDITION_NEWS2), expected)

static struct news2_inputs well(void)
{
    static const int values[] = {16, 98, BREATHING_AIR, 120, 70, CONSCIOUSNESS_ALERT, 370};
    struct news2_inputs inputs = {0};
    for (int part = 0; part < NEWS2_PART_COUNT; part++)
        inputs.of[part] = (struct news2_input){.value = values[part], .time = SCENE_START};
    return inputs;
}

/* `pairs` are values and their totals, ending in 0. */
static void totals_check(struct news2_inputs inputs, enum news2_part part, const int *pairs)
{
    for (; *pairs; pairs += 2) {
        inputs.of[part].value = pairs[0];
        int total = news2_score(&inputs, HOUR_MS).total;
        if (total != pairs[1])
            fail_msg("%s %d gives %d, not %d", news2_part_names[part], pairs[0], total, pairs[1]);
    }
}
#define TOTALS(inputs, part, ...) totals_check(inputs, part, (const int[]){__VA_ARGS__, 0})

static void every_edge_scores_as_the_chart_says(void **state)
{
    (void)state;
    struct news2_inputs inputs = well();
    TOTALS(inputs, NEWS2_RESP, 8, 3, 9, 1, 11, 1, 12, 0, 20, 0, 21, 2, 24, 2, 25, 3);
    TOTALS(inputs, NEWS2_SPO2, 91, 3, 92, 2, 93, 2, 94, 1, 95, 1, 96, 0);
    TOTALS(inputs, NEWS2_OXYGEN, BREATHING_AIR, 0, BREATHING_OXYGEN, 2);
    TOTALS(inputs, NEWS2_SYS, 90, 3, 91, 2, 100, 2, 101, 1, 110, 1, 111, 0, 219, 0, 220, 3);
    TOTALS(inputs, NEWS2_PULSE, 40, 3, 41, 1, 50, 1, 51, 0, 90, 0, 91, 1, 110, 1, 111, 2, 130, 2,
           131, 3);
    TOTALS(inputs, NEWS2_CONSCIOUSNESS, CONSCIOUSNESS_ALERT, 0, CONSCIOUSNESS_CONFUSED, 3,
           CONSCIOUSNESS_VOICE, 3, CONSCIOUSNESS_PAIN, 3, CONSCIOUSNESS_UNRESPONSIVE, 3);
    TOTALS(inputs, NEWS2_TEMP, 350, 3, 351, 1, 360, 1, 361, 0, 380, 0, 381, 1, 390, 1, 391, 2);
    inputs.spo2_scale = 2;
    TOTALS(inputs, NEWS2_SPO2, 83, 3, 84, 2, 85, 2, 86, 1, 87, 1, 88, 0, 92, 0, 93, 0, 100, 0);
    inputs.of[NEWS2_OXYGEN].value = BREATHING_OXYGEN;
    TOTALS(inputs, NEWS2_SPO2, 83, 5, 84, 4, 85, 4, 86, 3, 87, 3, 88, 2, 92, 2, 93, 3, 94, 3, 95, 4,
           96, 4, 97, 5);
}

static void the_bands_start_at_a_single_three_at_five_and_at_seven(void **state)
{
    (void)state;
    static const struct {
        int sys, pulse, resp, total;
        enum news2_band band;
    } cases[] = {
        {120, 70, 16, 0, NEWS2_LOW},       {100, 120, 16, 4, NEWS2_LOW},
        {90, 70, 16, 3, NEWS2_LOW_MEDIUM}, {90, 100, 16, 4, NEWS2_LOW_MEDIUM},
        {100, 120, 10, 5, NEWS2_MEDIUM},   {90, 140, 16, 6, NEWS2_MEDIUM},
        {90, 120, 22, 7, NEWS2_HIGH},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct news2_inputs inputs = well();
        inputs.of[NEWS2_SYS].value = cases[i].sys;
        inputs.of[NEWS2_PULSE].value = cases[i].pulse;
        inputs.of[NEWS2_RESP].value = cases[i].resp;
        struct news2 score = news2_score(&inputs, HOUR_MS);
        assert_int_equal(score.total, cases[i].total);
        assert_int_equal(score.band, cases[i].band);
    }
}

static void a_value_outside_the_window_is_missing(void **state)
{
    (void)state;
    struct news2_inputs inputs = well();
    inputs.of[NEWS2_RESP] = (struct news2_input){.value = 22, .time = SCENE_START - HOUR_MS};
    assert_int_equal(news2_score(&inputs, HOUR_MS).total, 2);
    inputs.of[NEWS2_RESP].time--;
    inputs.of[NEWS2_TEMP].value = 0;
    struct news2 score = news2_score(&inputs, HOUR_MS);
    char words[100];
    news2_describe(&score, words, sizeof words);
    assert_string_equal(words, "NEWS2 is at least 0; missing: resp, temp");
}

static void alarm_switch(struct scene *scene, bool on)
{
    station_begin(scene->station);
    assert_true(station_monitoring_update(
        scene->station, &scene->nurse, scene->patient,
        &(struct monitoring){.news2_when = on ? NEWS2_WHEN_ALWAYS : NEWS2_WHEN_NEVER},
        &(struct problem){0}));
    assert_true(station_commit(scene->station));
}

static struct reading nurse_enters(struct scene *scene, const struct sent_reading *sent)
{
    struct reading reading;
    station_begin(scene->station);
    assert_true(station_enter_reading(scene->station, &scene->nurse, scene->patient, sent, &reading,
                                      &(struct problem){0}));
    assert_true(station_commit(scene->station));
    return reading;
}

static void the_alarm_needs_its_switch_and_latches(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'sys':100,'dia':60,'pulse':115,'resp':10}");
    assert_events(scene, "");
    alarm_switch(scene, true);
    assert_int_equal(scene_alarm(scene, CONDITION_NEWS2).priority, PRIORITY_MEDIUM);
    scene_send(scene, "{'spo2':93}");
    assert_int_equal(scene_alarm(scene, CONDITION_NEWS2).priority, PRIORITY_HIGH);
    scene_send(scene, "{'sys':120,'dia':80,'pulse':70,'flags':['movement']}");
    assert_events(scene, "raised worsened");
    scene_send(scene, "{'sys':120,'dia':80,'pulse':70}");
    assert_events(scene, "cleared");
    assert_string_equal(scene_alarm(scene, CONDITION_NEWS2).message,
                        "NEWS2 is at least 7; missing: oxygen, consciousness, temp");
    alarm_switch(scene, false);
    assert_events(scene, "closed");
}

static void an_acknowledged_alarm_sounds_when_the_score_is_high_again(void **state)
{
    struct scene *scene = *state;
    alarm_switch(scene, true);
    scene_send(scene, "{'sys':90,'dia':60,'pulse':115,'resp':22}");
    scene_send(scene, "{'resp':16}");
    scene_acknowledge(scene, CONDITION_NEWS2);
    assert_events(scene, "raised acknowledged");
    scene_send(scene, "{'resp':22}");
    assert_events(scene, "worsened");
    scene_acknowledge(scene, CONDITION_NEWS2);
    scene_pass(scene, 15 * MINUTE_MS);
    assert_events(scene, "acknowledged worsened");
}

static void an_observation_that_has_aged_clears_nothing(void **state)
{
    struct scene *scene = *state;
    alarm_switch(scene, true);
    nurse_enters(scene,
                 &(struct sent_reading){.observed[OBSERVED_CONSCIOUSNESS] = CONSCIOUSNESS_PAIN});
    scene_pass(scene, 2 * HOUR_MS);
    scene_send(scene, "{'sys':120,'dia':80}");
    assert_events(scene, "raised");
    nurse_enters(scene,
                 &(struct sent_reading){.observed[OBSERVED_CONSCIOUSNESS] = CONSCIOUSNESS_ALERT});
    assert_events(scene, "cleared");
}

static void observations_fall_with_their_reading(void **state)
{
    struct scene *scene = *state;
    alarm_switch(scene, true);
    struct reading reading = nurse_enters(
        scene, &(struct sent_reading){.given = VITAL_BIT(VITAL_RESP),
                                      .values[VITAL_RESP] = 16,
                                      .observed[OBSERVED_CONSCIOUSNESS] = CONSCIOUSNESS_VOICE});
    station_begin(scene->station);
    assert_true(station_reading_void(scene->station, &scene->nurse, &reading, "wrong patient",
                                     &(struct problem){0}));
    assert_true(station_commit(scene->station));
    assert_events(scene, "raised cleared");
}

static void observations_follow_their_reading_to_the_right_patient(void **state)
{
    struct scene *scene = *state;
    int64_t right = scene->patient;
    alarm_switch(scene, true);
    scene->patient = scene_admit(scene, "H-2");
    alarm_switch(scene, true);
    struct reading reading = nurse_enters(
        scene, &(struct sent_reading){.given = VITAL_BIT(VITAL_RESP),
                                      .values[VITAL_RESP] = 16,
                                      .observed[OBSERVED_CONSCIOUSNESS] = CONSCIOUSNESS_VOICE});
    assert_true(scene_alarm(scene, CONDITION_NEWS2).active);
    station_begin(scene->station);
    assert_true(station_reading_assign(scene->station, &scene->nurse, &reading, right,
                                       &(struct problem){0}));
    assert_true(station_commit(scene->station));
    assert_false(scene_alarm(scene, CONDITION_NEWS2).active);
    scene->patient = right;
    assert_true(scene_alarm(scene, CONDITION_NEWS2).active);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_edge_scores_as_the_chart_says),
        cmocka_unit_test(the_bands_start_at_a_single_three_at_five_and_at_seven),
        cmocka_unit_test(a_value_outside_the_window_is_missing),
        SCENE_TEST(the_alarm_needs_its_switch_and_latches),
        SCENE_TEST(an_acknowledged_alarm_sounds_when_the_score_is_high_again),
        SCENE_TEST(an_observation_that_has_aged_clears_nothing),
        SCENE_TEST(observations_fall_with_their_reading),
        SCENE_TEST(observations_follow_their_reading_to_the_right_patient),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
