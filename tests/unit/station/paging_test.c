/* Escalation, retries, stale messages and pauses, in simulated time. */
#include "daemon/station/paging.h"

#include <string.h>

#include "daemon/base/text.h"
#include "daemon/outbox/notifications/kind.h"
#include "daemon/station/alarms.h"
#include "daemon/station/notifications.h"
#include "daemon/station/patients.h"
#include "daemon/store/alarms.h"
#include "daemon/store/patients.h"
#include "tests/unit/support/scene.h"

#define HIGH CONDITION_PRESSURE_HIGH
#define PAGING_TEST(test) cmocka_unit_test_setup_teardown(test, paging_open, scene_close)

static const struct outcome delivered = {0}, refused = {.error = "refused"};

static int paging_open(void **state)
{
    scene_open(state);
    struct scene *scene = *state;
    scene->settings.paging = (struct paging_settings){
        .audiences = {{.name = "nurse", .priority = PRIORITY_MEDIUM},
                      {.name = "doctor", .priority = PRIORITY_MEDIUM, .after = 5 * MINUTE_MS},
                      {.name = "icu", .priority = PRIORITY_MEDIUM, .wards = "\nICU\n"}},
        .count = 3,
        .stale_after = MINUTE_MS,
        .failing_after = MINUTE_MS,
        .kept_for = 10 * MINUTE_MS,
    };
    return 0;
}

/* Gives all that is due the same outcome, and returns their events, such as "raised closed". */
static const char *attempts(struct scene *scene, const char *name, const struct outcome *outcome)
{
    struct station *station = scene->station;
    struct buffer *events = &scene->asked;
    buffer_free(events);
    for (bool more = true; more;) {
        station_begin(station);
        int64_t due;
        size_t count = station_deliveries_due(station, name, &due, 1);
        struct delivery delivery;
        if (count && store_delivery_load(scene->store, due, &delivery)) {
            buffer_printf(events, "%s%s", events->size ? " " : "",
                          alarm_event_name(delivery.event) + strlen("alarm."));
            station_delivery_attempted(station, delivery.id, outcome);
        }
        more = count || station->events.queued;
        assert_true(station_commit(station));
    }
    return events->size ? events->data : "";
}

#define assert_told(name, events) assert_string_equal(attempts(scene, name, &delivered), events)
#define assert_tried(name, events) assert_string_equal(attempts(scene, name, &refused), events)

static void sys_send(struct scene *scene, int sys)
{
    scene_send(scene, "{'sys':%d,'dia':80}", sys);
}

static void alarm_end(struct scene *scene)
{
    scene_acknowledge(scene, HIGH);
    sys_send(scene, 120);
}

static void restart(struct scene *scene)
{
    station_begin(scene->station);
    station_deliveries_resume(scene->station);
    assert_true(station_commit(scene->station));
}

static void pause_for(struct scene *scene, int64_t minutes)
{
    station_begin(scene->station);
    assert_true(station_pause(scene->station, &scene->nurse, scene->patient, minutes, "washing",
                              &(struct pause){0}, &(struct problem){0}));
    assert_true(station_commit(scene->station));
}

static void ward_move(struct scene *scene, const char *ward)
{
    struct patient patient;
    station_begin(scene->station);
    store_patient_load(scene->store, scene->patient, &patient);
    TEXT_COPY(patient.ward, ward);
    assert_true(
        station_patient_update(scene->station, &scene->nurse, &patient, &(struct problem){0}));
    assert_true(station_commit(scene->station));
    scene_pass(scene, SECOND_MS);
}

static bool nurse_is_failing(struct scene *scene)
{
    struct alarm alarm;
    store_alarm_find(scene->store,
                     &(struct alarm_key){CONDITION_NOTIFIER_FAILING, .subject = "nurse"}, &alarm);
    return alarm.open;
}

static void escalation_is_on_time_whatever_the_wall_clock_does(void **state)
{
    struct scene *scene = *state;
    sys_send(scene, 210);
    scene->now.wall += DAY_MS;
    scene_pass(scene, 5 * MINUTE_MS - 1);
    assert_told("doctor", "");
    scene->now.wall -= 2 * DAY_MS;
    scene_pass(scene, 1);
    scene_pass(scene, 6 * MINUTE_MS);
    assert_string_equal(scene_events(scene, HIGH), "raised escalated");
    scene_acknowledge(scene, HIGH);
    assert_told("doctor", "escalated acknowledged");
    assert_told("nurse", "raised acknowledged");
}

static void an_acknowledgement_stops_escalation_until_it_sounds_again(void **state)
{
    struct scene *scene = *state;
    sys_send(scene, 210);
    scene_acknowledge(scene, HIGH);
    scene_pass(scene, 15 * MINUTE_MS);
    scene_pass(scene, 5 * MINUTE_MS - 1);
    assert_told("doctor", "");
    scene_pass(scene, 1);
    assert_told("doctor", "escalated");
}

static void a_ward_hears_of_the_alarm_that_a_patient_brings(void **state)
{
    struct scene *scene = *state;
    for (int move = 0; move < 2; move++) {
        ward_move(scene, move ? "ICU" : "IC");
        sys_send(scene, 210);
        scene_pass(scene, SECOND_MS);
        assert_told("icu", move ? "raised" : "");
    }
}

static void retries_back_off_to_thirty_seconds(void **state)
{
    static const int64_t waits[] = {500, 1000, 2000, 4000, 8000, 16000, 30000, 30000};
    struct scene *scene = *state;
    scene->settings.paging.failing_after = DAY_MS;
    sys_send(scene, 210);
    scene_acknowledge(scene, HIGH);
    for (size_t i = 0; i < sizeof waits / sizeof *waits; i++) {
        assert_tried("nurse", "raised");
        scene->now.wall += i % 2 ? -HOUR_MS : HOUR_MS;
        scene_pass(scene, waits[i] - 1);
        assert_tried("nurse", "");
        scene_pass(scene, 1);
    }
    assert_tried("nurse", "raised");
    restart(scene);
    assert_told("nurse", "raised acknowledged");
}

static void a_refused_message_holds_up_only_its_own_alarm(void **state)
{
    struct scene *scene = *state;
    sys_send(scene, 210);
    assert_tried("nurse", "raised");
    scene_send(scene, "{'pulse':150}");
    assert_tried("nurse", "raised");
}

static void retry_after_holds_the_whole_destination(void **state)
{
    struct scene *scene = *state;
    sys_send(scene, 210);
    attempts(scene, "nurse", &(struct outcome){.error = "busy", .retry_after = 45 * SECOND_MS});
    scene_send(scene, "{'pulse':150}");
    scene_pass(scene, 45 * SECOND_MS - 1);
    assert_told("nurse", "");
    scene_pass(scene, 1);
    assert_told("nurse", "raised raised");
}

/* How many attempts a destination gets in a span, each with this outcome. */
static int attempts_within(struct scene *scene, const char *name, const struct outcome *outcome,
                           int64_t span)
{
    int count = 0;
    for (; span > 0; span -= 5 * SECOND_MS, scene_pass(scene, 5 * SECOND_MS))
        for (const char *at = attempts(scene, name, outcome); at && *at; at = strchr(at + 1, ' '))
            count++;
    return count;
}

static const struct outcome denied = {.error = "401", .rebuff = REBUFF_CREDENTIALS};

static void wrong_credentials_are_tried_seldom_but_never_given_up(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'sys':210,'dia':80,'pulse':150,'spo2':80,'temp':41}");
    assert_int_equal(attempts_within(scene, "nurse", &denied, MINUTE_MS), 3);
    assert_true(nurse_is_failing(scene));
    assert_in_range(attempts_within(scene, "nurse", &denied, 20 * MINUTE_MS), 10, 11);
    assert_int_equal(attempts_within(scene, "nurse", &delivered, 2 * MINUTE_MS), 4);
    assert_false(nurse_is_failing(scene));
}

static void destinations_with_wrong_credentials_share_one_allowance(void **state)
{
    struct scene *scene = *state;
    sys_send(scene, 210);
    assert_string_equal(attempts(scene, "icu", &denied), "raised");
    assert_int_equal(attempts_within(scene, "nurse", &denied, MINUTE_MS), 2);
}

static void too_many_requests_hold_the_destination_though_it_names_no_time(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'sys':210,'dia':80,'pulse':150,'spo2':80,'temp':41}");
    struct outcome busy = {.error = "429", .rebuff = REBUFF_RATE};
    assert_int_equal(attempts_within(scene, "nurse", &busy, 35 * SECOND_MS), 3);
    station_begin(scene->station);
    assert_int_equal(station_deliveries_due(scene->station, "nurse", (int64_t[4]){0}, 4), 1);
    assert_true(station_commit(scene->station));
}

static void a_ward_that_nobody_covers_is_an_alarm_for_the_others(void **state)
{
    struct scene *scene = *state;
    struct paging_settings *paging = &scene->settings.paging;
    paging->audiences[0] = paging->audiences[2];
    paging->count = 1;
    ward_move(scene, "Elm");
    assert_string_equal(scene_events(scene, CONDITION_WARD_UNPAGED), "raised");
    assert_told("icu", "raised");
    sys_send(scene, 210);
    assert_told("icu", "");
    ward_move(scene, "icu");
    assert_string_equal(scene_events(scene, CONDITION_WARD_UNPAGED), "cleared closed");
    assert_told("icu", "raised cleared closed");
    ward_move(scene, "Oak");
    paging->count = 0;
    scene_pass(scene, SECOND_MS);
    assert_string_equal(scene_events(scene, CONDITION_WARD_UNPAGED), "raised cleared closed");
}

static void wards_are_covered_however_they_are_written(void **state)
{
    (void)state;
    static const struct {
        const char *list, *ward;
        bool covered;
    } cases[] = {
        {"west wing", "West Wing", true},
        {"ICU, WestWing", "West  Wing", true},
        {"\"West Wing\" , 'ICU'", "icu", true},
        {"“West Wing”", "West Wing", true},
        {"sud", "Süd", true},
        {"\"Elm, East\", Oak", "Elm, East", true},
        {"\"Elm, Oak\"", "Oak", true},
        {"St Mary's, St John's", "St Johns", true},
        {"'t Hof, Oak", "Oak", true},
        {"West Wing", "West", false},
        {"4 West", "14 West", false},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct settings *file = settings_new();
        settings_override(file, "notify.x", "kind", "ntfy", "test");
        settings_override(file, "notify.x", "wards", cases[i].list, "test");
        struct paging_settings paging;
        paging_settings_read(file, &(struct address){0}, false, &paging);
        if (audience_covers(paging.audiences, cases[i].ward) != cases[i].covered)
            fail_msg("%s and %s", cases[i].list, cases[i].ward);
        settings_free(file);
    }
}

static void a_minute_of_failure_is_an_alarm_and_closed_alarms_page_nobody(void **state)
{
    struct scene *scene = *state;
    sys_send(scene, 210);
    assert_tried("nurse", "raised");
    alarm_end(scene);
    scene->now.wall += HOUR_MS;
    scene_pass(scene, MINUTE_MS - 1);
    assert_false(nurse_is_failing(scene));
    scene_pass(scene, 1);
    assert_true(nurse_is_failing(scene));
    /* These three are of notifier_failing; the pressure's four are dropped. */
    assert_told("nurse", "raised cleared closed");
    assert_false(nurse_is_failing(scene));
}

static void whoever_was_paged_hears_the_end_however_late(void **state)
{
    struct scene *scene = *state;
    sys_send(scene, 170);
    assert_told("nurse", "raised");
    sys_send(scene, 210);
    alarm_end(scene);
    scene_pass(scene, 20 * MINUTE_MS);
    scene_pass(scene, SECOND_MS);
    assert_told("nurse", "acknowledged cleared closed");
}

static void a_new_page_does_not_wait_for_stale_ones_to_be_dropped(void **state)
{
    struct scene *scene = *state;
    sys_send(scene, 210);
    alarm_end(scene);
    scene_pass(scene, MINUTE_MS);
    sys_send(scene, 210);
    station_begin(scene->station);
    assert_int_equal(station_deliveries_due(scene->station, "nurse", (int64_t[4]){0}, 4), 1);
    assert_true(station_commit(scene->station));
}

static void a_high_page_that_has_failed_goes_before_a_fresh_medium_one(void **state)
{
    struct scene *scene = *state;
    sys_send(scene, 210);
    assert_tried("nurse", "raised");
    scene_pass(scene, SECOND_MS);
    scene_send(scene, "{'pulse':125}");
    station_begin(scene->station);
    int64_t due[2];
    assert_int_equal(station_deliveries_due(scene->station, "nurse", due, 2), 2);
    struct delivery first;
    assert_true(store_delivery_load(scene->store, due[0], &first));
    assert_true(station_commit(scene->station));
    assert_int_equal(first.alarm, scene_alarm(scene, HIGH).id);
}

static void a_destination_that_is_taken_out_stops_failing(void **state)
{
    struct scene *scene = *state;
    sys_send(scene, 210);
    assert_tried("nurse", "raised");
    scene_pass(scene, MINUTE_MS);
    assert_true(nurse_is_failing(scene));
    scene->settings.paging.count = 0;
    restart(scene);
    assert_false(nurse_is_failing(scene));
    assert_told("nurse", "");
}

static void a_destination_that_is_put_back_gets_the_page_that_it_missed(void **state)
{
    struct scene *scene = *state;
    sys_send(scene, 210);
    assert_tried("nurse", "raised");
    scene->settings.paging.count = 0;
    restart(scene);
    scene->settings.paging.count = 1;
    restart(scene);
    scene_pass(scene, SECOND_MS);
    assert_told("nurse", "raised");
}

static void old_deliveries_go_unless_their_alarm_is_open(void **state)
{
    struct scene *scene = *state;
    sys_send(scene, 170);
    int64_t alarm = scene_alarm(scene, HIGH).id;
    assert_told("nurse", "raised");
    assert_told("icu", "raised");
    scene_pass(scene, 11 * MINUTE_MS);
    alarm_end(scene);
    assert_told("nurse", "acknowledged cleared closed");
    assert_int_equal(store_deliveries_prune(scene->store, INT64_MAX, 2), 0);
    assert_told("doctor", "escalated acknowledged cleared closed");
    assert_told("icu", "acknowledged cleared closed");
    assert_int_equal(store_deliveries_prune(scene->store, INT64_MAX, 2), 2);
    scene_pass(scene, 10 * MINUTE_MS);
    assert_true(store_alarm_was_queued(scene->store, alarm, "nurse"));
    scene_pass(scene, 1);
    assert_false(store_alarm_was_queued(scene->store, alarm, "nurse"));
}

static void a_pause_holds_paging_and_escalation_until_it_runs_out(void **state)
{
    struct scene *scene = *state;
    pause_for(scene, 10);
    sys_send(scene, 170);
    scene->now.wall += DAY_MS;
    scene_pass(scene, 10 * MINUTE_MS - 1);
    assert_told("nurse", "");
    assert_string_equal(scene_events(scene, HIGH), "raised");
    scene_pass(scene, 1);
    assert_false(scene_alarm(scene, HIGH).paused_at);
    assert_told("nurse", "raised");
    assert_told("doctor", "escalated");
}

static void an_alarm_that_comes_and_goes_within_a_pause_pages_nobody(void **state)
{
    struct scene *scene = *state;
    pause_for(scene, 10);
    scene_send(scene, "{'pulse':400,'spo2':98}");
    assert_told("nurse", "");
    scene_send(scene, "{'pulse':70}");
    assert_string_equal(scene_events(scene, CONDITION_CHECK_PATIENT), "raised cleared closed");
    assert_told("nurse", "");
    scene_pass(scene, 10 * MINUTE_MS);
    assert_told("nurse", "");
}

static void only_what_is_newly_high_breaks_through_a_pause(void **state)
{
    struct scene *scene = *state;
    sys_send(scene, 210);
    assert_told("nurse", "raised");
    pause_for(scene, 15);
    sys_send(scene, 190);
    assert_true(scene_alarm(scene, HIGH).paused_at);
    scene_send(scene, "{'pulse':150}");
    assert_told("nurse", "raised");
    scene_send(scene, "{'spo2':88}");
    assert_told("nurse", "");
    scene_send(scene, "{'spo2':80}");
    assert_told("nurse", "raised worsened");
    sys_send(scene, 120);
    assert_told("nurse", "");
    sys_send(scene, 210);
    assert_told("nurse", "cleared worsened");
}

/* The example that the Standard Webhooks libraries are tested with. */
static void a_signature_matches_the_published_example(void **state)
{
    (void)state;
    struct settings *file = settings_new();
    settings_override(file, "notify.x", "kind", "webhook", "test");
    settings_override(file, "notify.x", "url", "http://127.0.0.1/", "test");
    settings_override(file, "notify.x", "secret", "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw", "test");
    struct paging_settings paging;
    struct destination destinations[AUDIENCES_MAX];
    paging_settings_read(file, &(struct address){0}, false, &paging);
    destinations_read(file, &paging, destinations);
    struct notification notification = {0};
    destinations->kind->pack(&notification, destinations,
                             &(struct delivery){.message_id = "msg_p5jXN8AQM9LWM0D4loKWxJek"},
                             "{\"test\": 2432232314}", INT64_C(1614265330000));
    assert_string_equal(notification.headers->next->next->next->data,
                        "webhook-signature: v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=");
    notification_free(&notification);
    settings_free(file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        PAGING_TEST(escalation_is_on_time_whatever_the_wall_clock_does),
        PAGING_TEST(an_acknowledgement_stops_escalation_until_it_sounds_again),
        PAGING_TEST(a_ward_hears_of_the_alarm_that_a_patient_brings),
        PAGING_TEST(retries_back_off_to_thirty_seconds),
        PAGING_TEST(a_refused_message_holds_up_only_its_own_alarm),
        PAGING_TEST(retry_after_holds_the_whole_destination),
        PAGING_TEST(wrong_credentials_are_tried_seldom_but_never_given_up),
        PAGING_TEST(destinations_with_wrong_credentials_share_one_allowance),
        PAGING_TEST(too_many_requests_hold_the_destination_though_it_names_no_time),
        PAGING_TEST(a_ward_that_nobody_covers_is_an_alarm_for_the_others),
        cmocka_unit_test(wards_are_covered_however_they_are_written),
        PAGING_TEST(a_minute_of_failure_is_an_alarm_and_closed_alarms_page_nobody),
        PAGING_TEST(whoever_was_paged_hears_the_end_however_late),
        PAGING_TEST(a_new_page_does_not_wait_for_stale_ones_to_be_dropped),
        PAGING_TEST(a_high_page_that_has_failed_goes_before_a_fresh_medium_one),
        PAGING_TEST(a_destination_that_is_taken_out_stops_failing),
        PAGING_TEST(a_destination_that_is_put_back_gets_the_page_that_it_missed),
        PAGING_TEST(old_deliveries_go_unless_their_alarm_is_open),
        PAGING_TEST(a_pause_holds_paging_and_escalation_until_it_runs_out),
        PAGING_TEST(an_alarm_that_comes_and_goes_within_a_pause_pages_nobody),
        PAGING_TEST(only_what_is_newly_high_breaks_through_a_pause),
        cmocka_unit_test(a_signature_matches_the_published_example),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
