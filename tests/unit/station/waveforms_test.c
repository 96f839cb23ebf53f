/* Waveforms that are late, broken off or ambiguous, in simulated time. */
#include <math.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/station/analysis.h"
#include "daemon/station/waveforms.h"
#include "daemon/store/monitoring.h"
#include "daemon/store/readings.h"
#include "daemon/store/waveforms.h"
#include "proto/waveform/arm.h"
#include "tests/unit/support/scene.h"

enum { RATE = 50, SNIPPET = 100, SAMPLES_MOST = 180 * RATE, ALL = SAMPLES_MOST / SNIPPET };

static const char derive[] = "\"derive\":true,";

static void snippet_text_send(struct scene *scene, const char *text)
{
    station_begin(scene->station);
    station_take_snippet(scene->station, &(struct arrival){"c1", span_of(text), false});
    assert_true(station_commit(scene->station));
}

static void snippet_send(struct scene *scene, const char *fields, size_t index,
                         const float *samples, size_t count, bool last)
{
    struct buffer text = {0};
    buffer_printf(&text,
                  "{%s\"id\":\"w\",\"signal\":\"cuff\",\"rate\":%d,\"scale\":0.01,\"index\":%zu,"
                  "\"last\":%s,\"samples\":[",
                  fields, RATE, index, last ? "true" : "false");
    for (size_t i = 0; i < count; i++)
        buffer_printf(&text, "%s%ld", i ? "," : "", lroundf(samples[i] * 100));
    buffer_add_text(&text, "]}");
    snippet_text_send(scene, text.data);
    buffer_free(&text);
}

/* Sends the snippets from `first` until `end` of a measurement of 180/100. */
static void trace_send(struct scene *scene, const char *fields, size_t first, size_t end)
{
    static float samples[SAMPLES_MOST];
    struct arm_settings arm = arm_defaults();
    arm.sys = 180, arm.dia = 100;
    size_t count =
        arm_record(&arm, &(struct arm_recording){.rate_hz = RATE}, samples, SAMPLES_MOST);
    for (size_t at = first * SNIPPET; at < count && at < end * SNIPPET; at += SNIPPET)
        snippet_send(scene, fields, at, samples + at, count - at < SNIPPET ? count - at : SNIPPET,
                     at + SNIPPET >= count);
}

/* A station that starts now, as after a restart, and looks at its waveforms once `duration` is up.
 */
static void analysis_pass(struct scene *scene, int64_t duration)
{
    sd_event *loop;
    assert_true(sd_event_new(&loop) >= 0);
    struct analysis_queue *queue = analysis_start(loop, scene->station);
    scene_pass(scene, duration);
    analysis_tick(queue);
    analysis_stop(queue);
    sd_event_unref(loop);
}

static struct waveform waveform_first(struct scene *scene)
{
    struct waveform waveform;
    assert_true(store_waveform_load(scene->store, 1, &waveform));
    return waveform;
}

static struct reading reading_of(struct scene *scene)
{
    struct reading reading;
    assert_true(store_reading_load(scene->store, waveform_first(scene).reading, &reading));
    return reading;
}

static void a_quiet_waveform_is_closed_after_a_minute_of_listening(void **state)
{
    struct scene *scene = *state;
    trace_send(scene, derive, 0, 8);
    scene_pass(scene, HOUR_MS);
    analysis_pass(scene, WAVEFORM_QUIET_MS - 1);
    assert_int_equal(waveform_first(scene).state, WAVEFORM_OPEN);
    analysis_pass(scene, WAVEFORM_QUIET_MS);
    assert_int_equal(waveform_first(scene).state, WAVEFORM_UNFINISHED);
    assert_true(reading_of(scene).failed);
    assert_int_equal(reading_of(scene).time, SCENE_START);
}

static void the_rest_of_a_failed_trace_still_gives_its_alarm(void **state)
{
    struct scene *scene = *state;
    trace_send(scene, derive, 0, 8);
    analysis_pass(scene, WAVEFORM_QUIET_MS);
    trace_send(scene, derive, 8, ALL);
    analysis_pass(scene, SECOND_MS);
    assert_in_range(reading_of(scene).values[VITAL_SYS], 172, 188);
    assert_string_equal(scene_events(scene, CONDITION_PRESSURE_HIGH), "raised");
}

static void a_gap_filled_late_gives_no_second_reading(void **state)
{
    struct scene *scene = *state;
    trace_send(scene, derive, 1, ALL);
    analysis_pass(scene, WAVEFORM_QUIET_MS);
    assert_in_range(reading_of(scene).values[VITAL_SYS], 172, 188);
    trace_send(scene, derive, 0, 1);
    analysis_pass(scene, HOUR_MS);
    assert_int_equal(waveform_first(scene).state, WAVEFORM_COMPLETE);
    assert_int_equal(store_reading_last_id(scene->store), 1);
}

static void a_trace_completed_late_is_still_held_against_its_reading(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'id':'w','sys':120,'dia':80}");
    trace_send(scene, "", 0, 8);
    analysis_pass(scene, WAVEFORM_QUIET_MS);
    assert_int_equal(reading_of(scene).verdict, VERDICT_ACCEPTED);
    trace_send(scene, "", 8, ALL);
    analysis_pass(scene, SECOND_MS);
    assert_int_equal(reading_of(scene).verdict, VERDICT_SUSPECT);
}

static void one_cuffs_many_traces_do_not_hold_up_anothers(void **state)
{
    struct scene *scene = *state;
    for (int i = 0; i < 200; i++)
        store_waveform_save(scene->store, &(struct waveform){.device = "flood",
                                                             .signal = SIGNAL_CUFF,
                                                             .rate = RATE,
                                                             .derive = true,
                                                             .state = WAVEFORM_COMPLETE});
    trace_send(scene, derive, 0, ALL);
    analysis_pass(scene, SECOND_MS);
    assert_string_equal(scene_events(scene, CONDITION_PRESSURE_HIGH), "raised");
}

static void an_overlong_waveform_is_refused_whole_and_once(void **state)
{
    struct scene *scene = *state;
    trace_send(scene, derive, 0, 8);
    for (size_t past = 0; past < 3; past++)
        snippet_send(scene, derive, (size_t)RATE * SIGNAL_SECONDS_MAX + past, &(float){0}, 1,
                     false);
    analysis_pass(scene, HOUR_MS);
    assert_int_equal(waveform_first(scene).state, WAVEFORM_REFUSED);
    assert_string_equal(reading_of(scene).error, "waveform_refused");
    assert_int_equal(store_reading_last_id(scene->store), 2);
}

static void a_trace_does_not_join_the_reading_of_the_cuffs_last_wearer(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'id':'w','sys':120,'dia':80}");
    scene_pass(scene, SECOND_MS);
    scene_assign(scene, scene_admit(scene, "H-2"), "c1");
    trace_send(scene, "", 0, ALL);
    analysis_pass(scene, SECOND_MS);
    assert_int_equal(waveform_first(scene).reading, 0);
    int64_t own = scene_send(scene, "{'id':'w','sys':181,'dia':99}").id;
    analysis_pass(scene, SECOND_MS);
    assert_int_equal(reading_of(scene).id, own);
    assert_int_equal(reading_of(scene).verdict, VERDICT_ACCEPTED);
}

static void a_trace_dated_at_its_start_joins_a_reading_dated_at_its_end(void **state)
{
    struct scene *scene = *state;
    trace_send(scene, "\"time\":\"2026-03-01T08:00:00Z\",", 0, ALL);
    scene_pass(scene, 30 * SECOND_MS);
    scene_send(scene, "{'id':'w','sys':120,'dia':80,'time':'2026-03-01T08:00:30Z'}");
    analysis_pass(scene, SECOND_MS);
    assert_int_equal(reading_of(scene).verdict, VERDICT_SUSPECT);
}

static void a_reading_that_its_waveform_contradicts_is_repeated(void **state)
{
    struct scene *scene = *state;
    scene_send(scene, "{'id':'w','sys':120,'dia':80}");
    trace_send(scene, "", 0, ALL);
    assert_int_equal(store_repeats_since(scene->store, scene->patient, 0), 0);
    analysis_pass(scene, SECOND_MS);
    assert_int_equal(store_repeats_since(scene->store, scene->patient, 0), 1);
}

static void a_snippet_that_lacks_a_number_is_refused_by_its_name(void **state)
{
    static const char *const cases[][2] = {
        {"\"scale\":1,\"index\":0", "rate must"},
        {"\"rate\":50,\"index\":0", "scale must"},
        {"\"rate\":50,\"scale\":1", "index must"},
    };
    struct scene *scene = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer text = {0};
        buffer_printf(&text, "{\"id\":\"w\",\"signal\":\"cuff\",\"samples\":[1],%s}", cases[i][0]);
        snippet_text_send(scene, text.data);
        buffer_free(&text);
        struct reading reading;
        assert_true(
            store_reading_load(scene->store, store_reading_last_id(scene->store), &reading));
        assert_int_equal(reading.verdict, VERDICT_REJECTED);
        assert_non_null(strstr(reading.reasons, cases[i][1]));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENE_TEST(a_reading_that_its_waveform_contradicts_is_repeated),
        SCENE_TEST(a_quiet_waveform_is_closed_after_a_minute_of_listening),
        SCENE_TEST(the_rest_of_a_failed_trace_still_gives_its_alarm),
        SCENE_TEST(a_gap_filled_late_gives_no_second_reading),
        SCENE_TEST(a_trace_completed_late_is_still_held_against_its_reading),
        SCENE_TEST(one_cuffs_many_traces_do_not_hold_up_anothers),
        SCENE_TEST(an_overlong_waveform_is_refused_whole_and_once),
        SCENE_TEST(a_trace_does_not_join_the_reading_of_the_cuffs_last_wearer),
        SCENE_TEST(a_trace_dated_at_its_start_joins_a_reading_dated_at_its_end),
        SCENE_TEST(a_snippet_that_lacks_a_number_is_refused_by_its_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
