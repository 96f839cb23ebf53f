/* Alarms on silence, being away, schedules and repeats, in simulated time. */
#include "tests/unit/support/scene.h"

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/station/assignments.h"
#include "daemon/station/commands.h"
#include "daemon/station/health.h"
#include "daemon/station/monitoring.h"
#include "daemon/station/patients.h"
#include "daemon/station/readings.h"
#include "daemon/station/review.h"
#include "daemon/store/alarms.h"
#include "daemon/store/monitoring.h"
#include "daemon/store/patients.h"

#define NORMAL "{'sys':120,'dia':80}"
#define SUSPECT "{'sys':120,'dia':80,'flags':['movement']}"
#define IDLE "{\"state\":\"idle\"}"
#define WILL "{\"state\":\"lost\"}"

#define assert_events(scene, name, expected) \
    assert_string_equal(scene_events(scene, CONDITION_##name), expected)

/* Runs one of the station's functions that takes an actor and a problem, in a transaction. */
#define NURSE_DOES(scene, function, ...) \
    do { \
        station_begin((scene)->station); \
        assert_true( \
            function((scene)->station, &(scene)->nurse, __VA_ARGS__, &(struct problem){0})); \
        assert_true(station_commit((scene)->station)); \
    } while (false)

/* The commands since it was last checked, such as "measure 15": a number is a schedule. */
static struct buffer commands;

static void on_events(void *context, const struct event_batch *batch)
{
    (void)context;
    for (size_t i = 0; i < batch->cuff_count; i++) {
        cJSON *body = cJSON_Parse(batch->cuffs[i].body.data);
        const cJSON *interval = cJSON_GetObjectItem(body, "interval_min");
        buffer_add_text(&commands, commands.size ? " " : "");
        if (interval)
            buffer_printf(&commands, "%d", interval->valueint);
        else
            buffer_add_text(&commands, cJSON_GetStringValue(cJSON_GetObjectItem(body, "do")));
        cJSON_Delete(body);
    }
}

#define assert_commands(expected) \
    do { \
        assert_string_equal(commands.size ? commands.data : "", expected); \
        buffer_free(&commands); \
    } while (false)

static void status_send(struct scene *scene, const char *status)
{
    station_begin(scene->station);
    station_take_status(scene->station,
                        &(struct arrival){.device = "c1", .payload = span_of(status)});
    assert_true(station_commit(scene->station));
}

static struct scene *cuff_connected(void **state)
{
    struct scene *scene = *state;
    station_listen(scene->station, on_events, NULL);
    buffer_free(&commands);
    status_send(scene, IDLE);
    assert_commands("60");
    return scene;
}

static void patient_edit(struct scene *scene, int interval, enum profile profile, const char *ward)
{
    struct patient patient;
    assert_true(store_patient_load(scene->store, scene->patient, &patient));
    patient.interval_min = interval;
    patient.profile = profile;
    TEXT_COPY(patient.ward, ward);
    NURSE_DOES(scene, station_patient_update, &patient);
}

/* To the millisecond, while the wall clock is set a day on and then two back. */
static void assert_raised_after(struct scene *scene, enum condition condition, int64_t duration)
{
    scene->now.wall += DAY_MS;
    scene_pass(scene, duration - 1);
    assert_string_equal(scene_events(scene, condition), "");
    scene->now.wall -= 2 * DAY_MS;
    scene_pass(scene, 1);
    assert_string_equal(scene_events(scene, condition), "raised");
    scene->now.wall += DAY_MS;
}

static void overdue_counts_from_admission_and_then_from_each_pressure(void **state)
{
    struct scene *scene = *state;
    assert_raised_after(scene, CONDITION_OVERDUE, 72 * MINUTE_MS);
    assert_int_equal(scene_alarm(scene, CONDITION_OVERDUE).priority, PRIORITY_MEDIUM);
    scene_send(scene, "{'pulse':70}");
    scene_send(scene, "{'error':'leak'}");
    scene_send(scene, "{'sys':120,'dia':80,'age_ms':%ld}", 72 * MINUTE_MS);
    assert_events(scene, OVERDUE, "");
    scene_send(scene, NORMAL);
    assert_events(scene, OVERDUE, "cleared closed");
    scene_pass(scene, 30 * MINUTE_MS);
    scene_send(scene, "{'map':80}");
    assert_raised_after(scene, CONDITION_OVERDUE, 72 * MINUTE_MS);
}

static void overdue_follows_the_interval(void **state)
{
    struct scene *scene = *state;
    patient_edit(scene, 10, PROFILE_ADULT, "");
    assert_raised_after(scene, CONDITION_OVERDUE, 15 * MINUTE_MS);
    patient_edit(scene, INTERVAL_NEVER, PROFILE_ADULT, "");
    scene_pass(scene, DAY_MS);
    assert_events(scene, OVERDUE, "cleared closed");
    scene_send(scene, NORMAL);
    patient_edit(scene, INTERVAL_DEFAULT, PROFILE_ADULT, "");
    NURSE_DOES(scene, station_cuff_take_off, scene->patient, "c1");
    assert_raised_after(scene, CONDITION_OVERDUE, 288 * MINUTE_MS);
}

static void pressures_still_count_after_the_clock_is_set_back(void **state)
{
    struct scene *scene = *state;
    scene_pass(scene, 0);
    scene->now.wall += DAY_MS;
    scene_send(scene, NORMAL);
    scene->now.wall -= DAY_MS;
    for (int hour = 0; hour < 3; hour++) {
        scene_pass(scene, HOUR_MS);
        scene_send(scene, NORMAL);
    }
    scene_pass(scene, 72 * MINUTE_MS - 1);
    assert_events(scene, OVERDUE, "");
    scene_pass(scene, 1);
    assert_events(scene, OVERDUE, "raised");
}

static void a_voided_pressure_does_not_count(void **state)
{
    struct scene *scene = *state;
    scene_pass(scene, 2 * HOUR_MS);
    struct reading reading = scene_send(scene, NORMAL);
    NURSE_DOES(scene, station_reading_void, &reading, "wrong arm");
    assert_events(scene, OVERDUE, "raised cleared closed raised");
}

static void a_cuff_is_lost_a_minute_after_its_will(void **state)
{
    struct scene *scene = cuff_connected(state);
    status_send(scene, WILL);
    scene_pass(scene, 59 * SECOND_MS);
    status_send(scene, IDLE);
    status_send(scene, WILL);
    assert_raised_after(scene, CONDITION_CUFF_LOST, MINUTE_MS);
    assert_commands("60");
    scene_send(scene, NORMAL);
    assert_events(scene, CUFF_LOST, "cleared closed");
    assert_commands("60");
}

static void silence_counts_only_against_a_cuff_that_reports_each_minute(void **state)
{
    struct scene *scene = cuff_connected(state);
    scene_pass(scene, MINUTE_MS);
    status_send(scene, "{\"state\":\"measuring\"}");
    scene_pass(scene, MINUTE_MS);
    status_send(scene, IDLE);
    scene_pass(scene, 10 * MINUTE_MS);
    status_send(scene, IDLE);
    scene_pass(scene, MINUTE_MS);
    status_send(scene, IDLE);
    assert_raised_after(scene, CONDITION_CUFF_LOST, 3 * MINUTE_MS);
    status_send(scene, "{\"state\":\"off\"}");
    scene_pass(scene, 10 * MINUTE_MS);
    assert_events(scene, CUFF_LOST, "cleared closed");
}

static void battery_and_clock_alarms_last_until_mended(void **state)
{
    struct scene *scene = *state;
    status_send(scene, "{\"state\":\"idle\",\"battery\":15}");
    assert_events(scene, BATTERY_LOW, "");
    status_send(scene, "{\"state\":\"idle\",\"battery\":14}");
    assert_events(scene, BATTERY_LOW, "raised");
    NURSE_DOES(scene, station_cuff_take_off, scene->patient, "c1");
    assert_events(scene, BATTERY_LOW, "cleared closed raised");
    status_send(scene, "{\"state\":\"off\"}");
    assert_events(scene, BATTERY_LOW, "cleared closed");

    scene_assign(scene, scene->patient, "c1");
    scene_send(scene, "{'pulse':70,'time':'1970-01-02T00:00:00Z'}");
    assert_events(scene, CUFF_CLOCK, "raised");
    scene_send(scene, "{'pulse':70,'time':%ld}", scene->now.wall);
    assert_events(scene, CUFF_CLOCK, "cleared closed");
}

static void a_full_queue_and_lost_readings_alarm_while_the_cuff_tells_of_them(void **state)
{
    struct scene *scene = *state;
    status_send(scene, "{\"state\":\"idle\",\"queue_full\":false,\"dropped\":0}");
    assert_events(scene, CUFF_QUEUE, "");
    status_send(scene, "{\"state\":\"idle\",\"queue_full\":true}");
    assert_events(scene, CUFF_QUEUE, "raised");
    status_send(scene, "{\"state\":\"idle\",\"dropped\":3}");
    status_send(scene, WILL);
    struct alarm alarm;
    struct alarm_key key = {
        .condition = CONDITION_CUFF_QUEUE, .patient = scene->patient, .subject = "c1"};
    store_alarm_find(scene->store, &key, &alarm);
    assert_true(alarm.open);
    assert_string_equal(alarm.message, "Cuff c1 has lost 3 readings");
    NURSE_DOES(scene, station_cuff_take_off, scene->patient, "c1");
    assert_events(scene, CUFF_QUEUE, "cleared closed");

    status_send(scene, "{\"state\":\"idle\",\"dropped\":3}");
    status_send(scene, IDLE);
    assert_events(scene, CUFF_QUEUE, "raised cleared closed");
}

static void a_dead_broker_is_one_alarm(void **state)
{
    struct scene *scene = cuff_connected(state);
    scene_pass(scene, MINUTE_MS);
    status_send(scene, IDLE);
    scene->broker_dead = true;
    assert_raised_after(scene, CONDITION_BROKER_DOWN, 15 * SECOND_MS);
    for (int minute = 0; minute < 100; minute++)
        scene_pass(scene, MINUTE_MS);
    assert_events(scene, OVERDUE, "");
    scene->broker_dead = false;
    assert_raised_after(scene, CONDITION_CUFF_LOST, 3 * MINUTE_MS);
    assert_events(scene, BROKER_DOWN, "cleared closed");
    assert_events(scene, OVERDUE, "raised");

    scene->broker_dead = true;
    scene_pass(scene, MINUTE_MS);
    patient_edit(scene, 30, PROFILE_ADULT, "");
    assert_events(scene, CUFF_LOST, "");
    assert_events(scene, OVERDUE, "");
}

static void display_call(struct scene *scene, const char *ward)
{
    station_begin(scene->station);
    station_display_seen(scene->station, ward);
    assert_true(station_commit(scene->station));
    scene_pass(scene, 0);
}

static void a_ward_needs_a_screen_only_where_that_is_switched_on(void **state)
{
    struct scene *scene = *state;
    patient_edit(scene, 60, PROFILE_ADULT, "4B");
    scene_pass(scene, HOUR_MS);
    scene->settings.monitoring.displays_needed = true;
    display_call(scene, "4B");
    assert_raised_after(scene, CONDITION_NO_DISPLAY, MINUTE_MS);
    display_call(scene, "5A");
    assert_events(scene, NO_DISPLAY, "");
    display_call(scene, "");
    assert_events(scene, NO_DISPLAY, "cleared closed");
    assert_raised_after(scene, CONDITION_NO_DISPLAY, MINUTE_MS);
    scene->settings.monitoring.displays_needed = false;
    scene_pass(scene, 0);
    assert_events(scene, NO_DISPLAY, "cleared closed");
}

static void away_stops_the_schedule_and_silence_but_no_clinical_alarm(void **state)
{
    struct scene *scene = cuff_connected(state);
    NURSE_DOES(scene, station_patient_away, scene->patient, 120, "X-ray");
    assert_commands("0");
    scene_send(scene, "{'sys':210,'dia':90}");
    assert_events(scene, PRESSURE_HIGH, "raised");
    status_send(scene, WILL);
    assert_raised_after(scene, CONDITION_CUFF_LOST, 2 * HOUR_MS);
    assert_events(scene, OVERDUE, "raised");
    assert_commands("60");
    NURSE_DOES(scene, station_patient_away, scene->patient, 5, "");
    assert_events(scene, OVERDUE, "cleared closed");
    NURSE_DOES(scene, station_patient_away, scene->patient, 0, "");
    assert_commands("0 60");
}

static void the_schedule_follows_the_wearer(void **state)
{
    struct scene *scene = cuff_connected(state);
    status_send(scene, IDLE);
    patient_edit(scene, 15, PROFILE_ADULT, "");
    patient_edit(scene, 15, PROFILE_ADULT, "4B");
    assert_commands("15");
    patient_edit(scene, 15, PROFILE_NEONATAL, "4B");
    assert_commands("0");
    status_send(scene, "{\"state\":\"idle\",\"category\":\"neonatal\"}");
    assert_commands("15");
    NURSE_DOES(scene, station_cuff_take_off, scene->patient, "c1");
    assert_commands("0");
    status_send(scene, "{\"state\":\"off\"}");
    status_send(scene, IDLE);
    assert_commands("0");
}

static void a_schedule_that_could_not_go_is_sent_later(void **state)
{
    struct scene *scene = cuff_connected(state);
    TEXT_COPY(scene->station->broker_fault, "down");
    patient_edit(scene, 15, PROFILE_ADULT, "");
    buffer_free(&commands);
    *scene->station->broker_fault = '\0';
    scene_pass(scene, MINUTE_MS);
    scene_pass(scene, MINUTE_MS);
    assert_commands("15");
}

static void one_repeat_follows_the_rest_and_causes_no_other(void **state)
{
    static const char *const causes[] = {"{'sys':210,'dia':90}", SUSPECT, "{'error':'leak'}"};
    struct scene *scene = cuff_connected(state);
    for (size_t i = 0; i < COUNT_OF(causes); i++) {
        scene_send(scene, "%s", causes[i]);
        scene->now.wall += DAY_MS;
        scene_pass(scene, 35 * SECOND_MS - 1);
        assert_commands("");
        scene_pass(scene, 1);
        assert_commands("measure");
        scene_pass(scene, 3 * MINUTE_MS);
        scene_send(scene, SUSPECT);
        scene_pass(scene, 10 * MINUTE_MS);
        assert_commands("");
    }
}

static void there_are_at_most_four_repeats_an_hour(void **state)
{
    struct scene *scene = cuff_connected(state);
    for (int round = 0; round < 10; round++) {
        scene_send(scene, SUSPECT);
        scene_pass(scene, 35 * SECOND_MS);
        scene_pass(scene, 325 * SECOND_MS);
    }
    assert_commands("measure measure measure measure");
    scene_send(scene, SUSPECT);
    scene_pass(scene, MINUTE_MS);
    assert_commands("measure");
}

static void no_repeat_is_made_without_need_or_leave(void **state)
{
    struct scene *scene = cuff_connected(state);
    scene_pass(scene, 10 * MINUTE_MS);
    scene_send(scene, NORMAL);
    scene_send(scene, "{'spo2':80}");
    scene_send(scene, "{'sys':210,'dia':90,'age_ms':%ld}", 3 * MINUTE_MS);
    scene_pass(scene, 10 * MINUTE_MS);
    scene_send(scene, SUSPECT);
    NURSE_DOES(scene, station_monitoring_update, scene->patient, &(struct monitoring){0});
    scene_pass(scene, MINUTE_MS);
    assert_commands("");

    NURSE_DOES(scene, station_monitoring_update, scene->patient,
               &(struct monitoring){.repeat = true});
    scene_pass(scene, 10 * MINUTE_MS);
    scene_send(scene, SUSPECT);
    scene_assign(scene, scene_admit(scene, "H-2"), "c1");
    scene_pass(scene, MINUTE_MS);
    assert_commands("60");
}

static void stopping_the_cuff_cancels_the_repeat_that_waits(void **state)
{
    struct scene *scene = cuff_connected(state);
    scene_send(scene, SUSPECT);
    NURSE_DOES(scene, station_command, &(struct command){.kind = COMMAND_STOP, .device = "c1"});
    scene_pass(scene, MINUTE_MS);
    assert_commands("stop");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENE_TEST(overdue_counts_from_admission_and_then_from_each_pressure),
        SCENE_TEST(overdue_follows_the_interval),
        SCENE_TEST(pressures_still_count_after_the_clock_is_set_back),
        SCENE_TEST(a_voided_pressure_does_not_count),
        SCENE_TEST(a_cuff_is_lost_a_minute_after_its_will),
        SCENE_TEST(silence_counts_only_against_a_cuff_that_reports_each_minute),
        SCENE_TEST(battery_and_clock_alarms_last_until_mended),
        SCENE_TEST(a_full_queue_and_lost_readings_alarm_while_the_cuff_tells_of_them),
        SCENE_TEST(a_dead_broker_is_one_alarm),
        SCENE_TEST(a_ward_needs_a_screen_only_where_that_is_switched_on),
        SCENE_TEST(away_stops_the_schedule_and_silence_but_no_clinical_alarm),
        SCENE_TEST(the_schedule_follows_the_wearer),
        SCENE_TEST(a_schedule_that_could_not_go_is_sent_later),
        SCENE_TEST(one_repeat_follows_the_rest_and_causes_no_other),
        SCENE_TEST(there_are_at_most_four_repeats_an_hour),
        SCENE_TEST(no_repeat_is_made_without_need_or_leave),
        SCENE_TEST(stopping_the_cuff_cancels_the_repeat_that_waits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
