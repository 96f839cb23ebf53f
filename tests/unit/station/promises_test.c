/* The hazards of docs/safety.md, one by one. The ward simulation meets them in combination. */
#include "daemon/base/text.h"
#include "daemon/station/alarms.h"
#include "daemon/station/assignments.h"
#include "daemon/station/patients.h"
#include "daemon/station/readings.h"
#include "daemon/station/review.h"
#include "daemon/store/alarms.h"
#include "daemon/store/patients.h"
#include "tests/unit/support/scene.h"

#define LOW CONDITION_PRESSURE_LOW

static struct reading sys_at(struct scene *scene, int sys, int64_t ago)
{
    return scene_send(scene, "{'sys':%d,'time':%ld}", sys, scene->now.wall - ago);
}

static bool sounds(struct alarm alarm, enum priority priority)
{
    return alarm.open && !alarm.acknowledged.time && !alarm.paused_at && alarm.priority == priority;
}

static struct alarm alarm_of(struct scene *scene, enum condition condition, int64_t patient)
{
    struct alarm_key key = {.condition = condition, .patient = patient};
    TEXT_COPY(key.subject, patient ? "" : "c1");
    struct alarm alarm;
    store_alarm_find(scene->store, &key, &alarm);
    return alarm;
}

static void enter(struct scene *scene, struct sent_reading sent)
{
    station_begin(scene->station);
    assert_true(station_enter_reading(scene->station, &scene->nurse, scene->patient, &sent,
                                      &(struct reading){0}, &(struct problem){0}));
    assert_true(station_commit(scene->station));
}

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

static void patient_edit(struct scene *scene, enum profile profile, const char *born)
{
    struct patient patient;
    store_patient_load(scene->store, scene->patient, &patient);
    patient.profile = profile;
    TEXT_COPY(patient.born, born);
    station_begin(scene->station);
    assert_true(
        station_patient_update(scene->station, &scene->nurse, &patient, &(struct problem){0}));
    assert_true(station_commit(scene->station));
}

static void a_late_critical_value_sounds_and_is_named(void **state)
{
    struct scene *scene = *state;
    scene_pass(scene, HOUR_MS);
    sys_at(scene, 88, 0);
    scene_acknowledge(scene, LOW);
    sys_at(scene, 55, MINUTE_MS);
    assert_true(sounds(scene_alarm(scene, LOW), PRIORITY_HIGH));
    assert_string_equal(scene_alarm(scene, LOW).message,
                        "Systolic 55 mmHg, below 80 (came late). Now: Systolic 88 mmHg, below 90");
}

static void an_acknowledged_high_alarm_covers_only_values_like_its_own(void **state)
{
    struct scene *scene = *state;
    scene_pass(scene, HOUR_MS);
    sys_at(scene, 75, 0);
    scene_acknowledge(scene, LOW);
    sys_at(scene, 66, MINUTE_MS);
    assert_true(scene_alarm(scene, LOW).acknowledged.time);
    sys_at(scene, 65, 2 * MINUTE_MS);
    assert_true(sounds(scene_alarm(scene, LOW), PRIORITY_HIGH));
    scene_acknowledge(scene, LOW);
    scene_send(scene, "{'map':40}");
    assert_true(sounds(scene_alarm(scene, LOW), PRIORITY_HIGH));
}

static void a_critical_value_breaks_through_a_pause(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'sys':75}");
    station_begin(scene->station);
    station_pause(scene->station, &scene->nurse, scene->patient, 15, "Washing", &(struct pause){0},
                  &(struct problem){0});
    assert_true(station_commit(scene->station));
    assert_true(scene_alarm(scene, LOW).paused_at);
    scene_send(scene, "{'sys':74}");
    assert_true(sounds(scene_alarm(scene, LOW), PRIORITY_HIGH));
}

static void a_slow_clock_does_not_end_its_own_alarm(void **state)
{
    struct scene *scene = *state;
    scene_pass(scene, HOUR_MS);
    enter(scene, (struct sent_reading){.values[VITAL_SYS] = 122});
    sys_at(scene, 70, 20 * MINUTE_MS);
    assert_true(scene_alarm(scene, LOW).active);
    scene_pass(scene, 5 * MINUTE_MS);
    sys_at(scene, 120, 20 * MINUTE_MS);
    assert_false(scene_alarm(scene, LOW).active);
}

static void a_proved_clock_is_believed(void **state)
{
    struct scene *scene = *state;
    scene_pass(scene, HOUR_MS);
    enter(scene, (struct sent_reading){.values[VITAL_SYS] = 122});
    scene_send(scene, "{'temp':37,'time':%ld}", scene->now.wall);
    sys_at(scene, 70, 20 * MINUTE_MS);
    assert_string_equal(scene_events(scene, LOW), "raised cleared");
}

static void an_unreadable_cuff_calls_someone_until_a_pressure_comes(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'sys':62,'di");
    assert_string_equal(scene_alarm(scene, CONDITION_CHECK_PATIENT).message,
                        "A message of the cuff could not be read");
    scene_send(scene, "120/80");
    assert_string_equal(scene_events(scene, CONDITION_CHECK_PATIENT), "raised cleared closed");
    scene_send(scene, "{'hiBP':62,'loBP':35}");
    assert_true(sounds(scene_alarm(scene, CONDITION_CHECK_PATIENT), PRIORITY_MEDIUM));
}

static void an_unassigned_value_is_judged_by_the_wearers_limits_too(void **state)
{
    struct scene *scene = *state;
    patient_edit(scene, PROFILE_NEONATAL, "");
    scene_send(scene, "{'pulse':70,'flags':['time_unknown']}");
    assert_true(sounds(alarm_of(scene, CONDITION_UNASSIGNED_READING, 0), PRIORITY_HIGH));
}

static const struct sent_reading very_ill = {
    .values = {[VITAL_SYS] = 94, [VITAL_PULSE] = 116, [VITAL_SPO2] = 91, [VITAL_RESP] = 24}};

static void news2_sounds_for_a_nurse_and_not_for_a_cuff_alone(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'sys':94,'pulse':116,'spo2':91,'resp':24}");
    assert_false(scene_alarm(scene, CONDITION_NEWS2).open);
    enter(scene, very_ill);
    assert_true(sounds(scene_alarm(scene, CONDITION_NEWS2), PRIORITY_HIGH));
}

static void a_cuff_can_tip_a_nurses_score(void **state)
{
    struct scene *scene = *state;
    enter(scene, (struct sent_reading){.values[VITAL_RESP] = 24});
    scene_pass(scene, 30 * MINUTE_MS);
    scene_send(scene, "{'sys':94,'pulse':116}");
    assert_true(sounds(scene_alarm(scene, CONDITION_NEWS2), PRIORITY_MEDIUM));
}

static void news2_begins_on_the_sixteenth_birthday(void **state)
{
    struct scene *scene = *state;
    patient_edit(scene, PROFILE_ADULT, "2010-03-02");
    enter(scene, very_ill);
    assert_false(scene_alarm(scene, CONDITION_NEWS2).open);
    patient_edit(scene, PROFILE_ADULT, "2010-03-01");
    assert_true(scene_alarm(scene, CONDITION_NEWS2).open);
}

static void a_wrong_clock_tells_only_a_prompt_repeat(void **state)
{
    struct scene *scene = *state;
    int64_t first = scene_send(scene, "{'spo2':82,'time':0}").id;
    scene_pass(scene, 2 * MINUTE_MS);
    assert_int_equal(scene_send(scene, "{'spo2':82,'time':0}").id, first);
    scene_pass(scene, 1);
    assert_int_equal(scene_send(scene, "{'spo2':82,'time':0}").id, first + 1);
}

static void a_clock_that_sticks_at_a_likely_time_is_found_out(void **state)
{
    struct scene *scene = *state;
    static const int values[] = {82, 97, 82};
    for (int i = 0; i < 3; i++) {
        struct reading reading =
            scene_send(scene, "{'spo2':%d,'time':%ld}", values[i], SCENE_START);
        assert_int_equal(reading.id, i + 1);
        assert_int_equal(reading.time, scene->now.wall);
        assert_int_equal(reading.patient, scene->patient);
        scene_pass(scene, 15 * MINUTE_MS);
    }
    assert_string_equal(scene_events(scene, CONDITION_CUFF_CLOCK), "raised");
}

static void a_memory_that_is_read_again_adds_nothing(void **state)
{
    struct scene *scene = *state;
    for (int round = 0; round < 2; round++) {
        scene_pass(scene, HOUR_MS);
        scene_send(scene, "{'sys':120,'time':%ld}", SCENE_START);
        scene_send(scene, "{'sys':121,'time':%ld}", SCENE_START + MINUTE_MS);
        assert_int_equal(scene_send(scene, "{'sys':122,'time':%ld}", SCENE_START + MINUTE_MS).id,
                         3);
    }
}

static void a_refiled_reading_takes_its_alarm_along(void **state)
{
    struct scene *scene = *state;
    scene_pass(scene, HOUR_MS);
    scene_send(scene, "{'sys':60}");
    int64_t second = move(scene, MINUTE_MS);
    assert_false(scene_alarm(scene, LOW).open);
    assert_true(sounds(alarm_of(scene, LOW, second), PRIORITY_HIGH));
}

static void what_was_the_first_patients_own_stays_latched(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'sys':88}");
    scene_send(scene, "{'sys':120}");
    scene_pass(scene, HOUR_MS);
    scene_send(scene, "{'sys':60}");
    move(scene, MINUTE_MS);
    assert_true(sounds(scene_alarm(scene, LOW), PRIORITY_MEDIUM));
    assert_string_equal(scene_alarm(scene, LOW).message, "Systolic 88 mmHg, below 90");
}

static void a_backdated_move_doubts_what_a_slow_clock_dated_before_it(void **state)
{
    struct scene *scene = *state;
    scene_pass(scene, HOUR_MS);
    struct reading reading = sys_at(scene, 120, 30 * MINUTE_MS);
    move(scene, 10 * MINUTE_MS);
    store_reading_load(scene->store, reading.id, &reading);
    assert_int_equal(reading.doubt, DOUBT_UNPROVED_CLOCK);
}

static void an_untimed_reading_held_up_across_a_move_waits_for_review(void **state)
{
    struct scene *scene = *state;
    scene_pass(scene, HOUR_MS);
    scene->broker_dead = true;
    scene_pass(scene, 5 * SECOND_MS);
    assert_int_equal(scene_send(scene, "120/80").patient, scene->patient);
    int64_t second = move(scene, 0);
    assert_int_equal(scene_send(scene, "120/80").doubt, DOUBT_HELD_UP);
    scene->broker_dead = false;
    scene_pass(scene, SECOND_MS);
    scene_pass(scene, 2 * SECOND_MS);
    assert_int_equal(scene_send(scene, "120/80").patient, second);
}

static void a_queued_reading_is_doubted_after_the_clock_goes_back(void **state)
{
    struct scene *scene = *state;
    scene_pass(scene, HOUR_MS);
    int64_t measured = scene->now.wall - 10 * SECOND_MS;
    scene->now.wall -= 10 * MINUTE_MS;
    move(scene, 0);
    scene_pass(scene, 11 * MINUTE_MS);
    assert_int_equal(scene_send(scene, "{'sys':120,'time':%ld}", measured).doubt, DOUBT_NEAR_MOVE);
}

static void a_queueing_cuff_with_a_wrong_clock_is_doubted_for_a_day(void **state)
{
    struct scene *scene = *state;
    scene_pass(scene, HOUR_MS);
    int64_t second = move(scene, 0);
    scene_pass(scene, DAY_MS);
    assert_int_equal(scene_send(scene, "{'id':1,'receipt':true,'sys':120,'time':5}").doubt,
                     DOUBT_WRONG_CLOCK);
    scene_pass(scene, 1);
    assert_int_equal(scene_send(scene, "{'id':2,'receipt':true,'sys':120,'time':6}").patient,
                     second);
}

static void each_wearer_is_the_first_user_that_the_cuff_names(void **state)
{
    struct scene *scene = *state;
    assert_int_equal(scene_send(scene, "{'sys':120,'user':0}").patient, scene->patient);
    assert_int_equal(scene_send(scene, "{'sys':120,'user':1}").doubt, DOUBT_OTHER_USER);
    scene_pass(scene, HOUR_MS);
    int64_t second = move(scene, 0);
    assert_int_equal(scene_send(scene, "{'sys':120,'user':1}").patient, second);
    assert_int_equal(scene_send(scene, "{'sys':120,'user':0}").doubt, DOUBT_OTHER_USER);
}

static void a_slow_clock_does_not_hide_a_dropped_value(void **state)
{
    struct scene *scene = *state;
    scene_pass(scene, HOUR_MS);
    enter(scene, (struct sent_reading){.values[VITAL_SYS] = 122});
    scene_send(scene, "{'sys':'E1','time':%ld}", scene->now.wall - 20 * MINUTE_MS);
    assert_true(sounds(scene_alarm(scene, CONDITION_CHECK_PATIENT), PRIORITY_MEDIUM));
}

static void an_unreadable_element_outlasts_its_neighbours(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "[{'sys':62 'dia':35},{'sys':120,'dia':80}]");
    assert_true(sounds(scene_alarm(scene, CONDITION_CHECK_PATIENT), PRIORITY_MEDIUM));
}

static void what_only_says_nothing_troubles_nobody(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'spo2':null}");
    scene_send(scene, "{'spo2':'--'}");
    struct reading reading = scene_send(scene, "{'sbp':120,'dbp':80,'unit':'--','error':'none'}");
    assert_int_equal(reading.verdict, VERDICT_ACCEPTED);
    assert_int_equal(reading.values[VITAL_SYS], 120);
    assert_string_equal(scene_events(scene, CONDITION_CHECK_PATIENT), "");
}

static void a_high_news2_sounds_again_when_it_rises(void **state)
{
    struct scene *scene = *state;
    enter(scene, very_ill);
    scene_acknowledge(scene, CONDITION_NEWS2);
    enter(scene, (struct sent_reading){.values[VITAL_RESP] = 25});
    assert_true(scene_alarm(scene, CONDITION_NEWS2).acknowledged.time);
    enter(scene, (struct sent_reading){.observed[OBSERVED_CONSCIOUSNESS] = CONSCIOUSNESS_PAIN});
    assert_true(sounds(scene_alarm(scene, CONDITION_NEWS2), PRIORITY_HIGH));
}

static void a_set_that_is_entered_late_is_scored(void **state)
{
    struct scene *scene = *state;
    scene_pass(scene, HOUR_MS);
    scene_send(scene, "{'sys':120,'pulse':70,'spo2':98,'resp':14}");
    struct sent_reading late = very_ill;
    late.age = 5 * MINUTE_MS;
    enter(scene, late);
    assert_true(sounds(scene_alarm(scene, CONDITION_NEWS2), PRIORITY_HIGH));
    assert_string_equal(scene_events(scene, CONDITION_NEWS2), "raised cleared");
}

static void a_batch_may_share_a_time_and_be_repeated(void **state)
{
    struct scene *scene = *state;
    for (int round = 0; round < 2; round++) {
        assert_int_equal(scene_send(scene, "[{'sys':120,'time':%ld},{'sys':124,'time':%ld}]",
                                    SCENE_START, SCENE_START)
                             .id,
                         2);
        scene_pass(scene, HOUR_MS);
    }
}

static void an_unset_clocks_memory_does_not_reach_the_next_wearer(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'sys':60,'time':946685000}");
    scene_send(scene, "{'sys':120,'time':946685300}");
    scene_pass(scene, HOUR_MS);
    int64_t second = move(scene, 15 * MINUTE_MS);
    assert_int_equal(scene_send(scene, "{'sys':60,'time':946685000}").doubt, DOUBT_WRONG_CLOCK);
    assert_int_equal(scene_send(scene, "{'sys':60,'time':946689000}").patient, second);
}

static void a_patients_user_outlasts_a_refiling_and_a_taking_off(void **state)
{
    struct scene *scene = *state;
    scene_pass(scene, HOUR_MS);
    scene_send(scene, "{'sys':120,'user':'left'}");
    int64_t second = move(scene, MINUTE_MS);
    assert_int_equal(scene_send(scene, "{'sys':120,'user':'right'}").doubt, DOUBT_OTHER_USER);
    station_begin(scene->station);
    station_cuffs_take_off(scene->station, &scene->nurse, second);
    assert_true(station_commit(scene->station));
    scene_pass(scene, HOUR_MS);
    scene_assign(scene, second, "c1");
    assert_int_equal(scene_send(scene, "{'sys':120,'user':'right'}").doubt, DOUBT_OTHER_USER);
}

static void a_cuff_that_was_never_heard_may_be_held_up_too(void **state)
{
    struct scene *scene = *state;
    scene->broker_dead = true;
    scene_pass(scene, MINUTE_MS);
    move(scene, 0);
    scene->broker_dead = false;
    scene_pass(scene, SECOND_MS);
    scene_pass(scene, 10 * SECOND_MS);
    assert_int_equal(scene_send(scene, "62/35").doubt, DOUBT_HELD_UP);
}

static void a_step_forward_makes_a_right_clock_slow(void **state)
{
    struct scene *scene = *state;
    sys_at(scene, 120, 0);
    scene->now.wall += 10 * SECOND_MS;
    scene_pass(scene, 15 * SECOND_MS);
    struct reading reading = sys_at(scene, 121, 10 * SECOND_MS);
    move(scene, 5 * SECOND_MS);
    store_reading_load(scene->store, reading.id, &reading);
    assert_int_equal(reading.patient, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENE_TEST(a_late_critical_value_sounds_and_is_named),
        SCENE_TEST(an_acknowledged_high_alarm_covers_only_values_like_its_own),
        SCENE_TEST(a_critical_value_breaks_through_a_pause),
        SCENE_TEST(a_slow_clock_does_not_end_its_own_alarm),
        SCENE_TEST(a_proved_clock_is_believed),
        SCENE_TEST(an_unreadable_cuff_calls_someone_until_a_pressure_comes),
        SCENE_TEST(an_unassigned_value_is_judged_by_the_wearers_limits_too),
        SCENE_TEST(news2_sounds_for_a_nurse_and_not_for_a_cuff_alone),
        SCENE_TEST(a_cuff_can_tip_a_nurses_score),
        SCENE_TEST(news2_begins_on_the_sixteenth_birthday),
        SCENE_TEST(a_wrong_clock_tells_only_a_prompt_repeat),
        SCENE_TEST(a_clock_that_sticks_at_a_likely_time_is_found_out),
        SCENE_TEST(a_memory_that_is_read_again_adds_nothing),
        SCENE_TEST(a_refiled_reading_takes_its_alarm_along),
        SCENE_TEST(what_was_the_first_patients_own_stays_latched),
        SCENE_TEST(a_backdated_move_doubts_what_a_slow_clock_dated_before_it),
        SCENE_TEST(an_untimed_reading_held_up_across_a_move_waits_for_review),
        SCENE_TEST(a_queued_reading_is_doubted_after_the_clock_goes_back),
        SCENE_TEST(a_queueing_cuff_with_a_wrong_clock_is_doubted_for_a_day),
        SCENE_TEST(each_wearer_is_the_first_user_that_the_cuff_names),
        SCENE_TEST(a_slow_clock_does_not_hide_a_dropped_value),
        SCENE_TEST(an_unreadable_element_outlasts_its_neighbours),
        SCENE_TEST(what_only_says_nothing_troubles_nobody),
        SCENE_TEST(a_high_news2_sounds_again_when_it_rises),
        SCENE_TEST(a_set_that_is_entered_late_is_scored),
        SCENE_TEST(a_batch_may_share_a_time_and_be_repeated),
        SCENE_TEST(an_unset_clocks_memory_does_not_reach_the_next_wearer),
        SCENE_TEST(a_patients_user_outlasts_a_refiling_and_a_taking_off),
        SCENE_TEST(a_cuff_that_was_never_heard_may_be_held_up_too),
        SCENE_TEST(a_step_forward_makes_a_right_clock_slow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
