#include "tests/unit/support/scene.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/station/alarms.h"
#include "daemon/station/assignments.h"
#include "daemon/station/health.h"
#include "daemon/station/patients.h"
#include "daemon/station/readings.h"
#include "daemon/station/tick.h"
#include "daemon/store/alarms.h"
#include "daemon/store/readings.h"

static void on_events(void *context, const struct event_batch *batch)
{
    struct scene *scene = context;
    for (size_t i = 0; i < batch->alarm_count; i++) {
        const struct alarm_notice *item = &batch->alarms[i];
        cJSON *body = cJSON_Parse(item->body.data);
        const cJSON *name = cJSON_GetObjectItem(cJSON_GetObjectItem(body, "data"), "condition");
        struct buffer *events = &scene->events[condition_find(cJSON_GetStringValue(name))];
        if (item->event != ALARM_UPDATED)
            buffer_printf(events, "%s%s", events->size ? " " : "",
                          alarm_event_name(item->event) + strlen("alarm."));
        cJSON_Delete(body);
    }
}

int scene_open(void **state)
{
    struct scene *scene = *state = memory_new(sizeof *scene);
    /* Far apart, so that a timer on the wrong clock cannot pass. */
    scene->now = (struct moment){.wall = SCENE_START, .steady = 1000 * DAY_MS};
    scene->clock.simulated = &scene->now;
    scene->nurse = (struct actor){.name = "nurse", .role = ROLE_NURSE};
    struct settings *defaults = settings_new();
    station_settings_read(defaults, &scene->settings);
    settings_free(defaults);
    scene->store = store_open(":memory:", &(struct problem){0});
    assert_non_null(scene->store);
    store_fact_set(scene->store, "clock_skew", scene->now.wall - scene->now.steady);
    scene->station = station_new(scene->store, &scene->clock, &scene->settings);
    *scene->station->broker_fault = '\0';
    station_listen(scene->station, on_events, scene);
    scene->patient = scene_admit(scene, "H-1");
    scene_assign(scene, scene->patient, "c1");
    return 0;
}

int scene_close(void **state)
{
    struct scene *scene = *state;
    station_free(scene->station);
    store_close(scene->store);
    for (int condition = 0; condition < CONDITION_COUNT; condition++)
        buffer_free(&scene->events[condition]);
    buffer_free(&scene->asked);
    free(scene);
    return 0;
}

void scene_pass(struct scene *scene, int64_t duration)
{
    scene->now.wall += duration;
    scene->now.steady += duration;
    if (!scene->broker_dead) {
        /* As if every marker on the way had come back in time. */
        struct queue_progress *progress = &scene->station->timing.progress;
        progress->reached = scene->now.steady;
        progress_mark(progress, scene->now.steady, scene->now.steady);
        station_heartbeat(scene->station);
    }
    station_tick(scene->station);
    station_chores_step(scene->station);
    assert_string_equal(scene->station->storage_fault, "");
}

int64_t scene_admit(struct scene *scene, const char *mrn)
{
    struct patient patient = {.name = "Simulated", .interval_min = INTERVAL_DEFAULT};
    TEXT_COPY(patient.mrn, mrn);
    station_begin(scene->station);
    assert_true(station_patient_admit(scene->station, &scene->nurse, &patient, false,
                                      &(struct problem){0}));
    assert_true(station_commit(scene->station));
    return patient.id;
}

void scene_assign(struct scene *scene, int64_t patient, const char *device)
{
    struct assignment assignment = {.patient = patient, .start = scene->now.wall};
    TEXT_COPY(assignment.device, device);
    station_begin(scene->station);
    assert_true(station_cuff_assign(scene->station, &scene->nurse, &assignment, true,
                                    &(struct problem){0}));
    assert_true(station_commit(scene->station));
}

struct reading scene_send(struct scene *scene, const char *format, ...)
{
    char message[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    for (char *quote = message; (quote = strchr(quote, '\''));)
        *quote = '"';
    station_begin(scene->station);
    station_take_message(scene->station,
                         &(struct arrival){.device = "c1", .payload = span_of(message)});
    assert_true(station_commit(scene->station));
    struct reading reading;
    assert_true(store_reading_load(scene->store, store_reading_last_id(scene->store), &reading));
    return reading;
}

struct alarm scene_alarm(struct scene *scene, enum condition condition)
{
    struct alarm alarm;
    store_alarm_find(scene->store,
                     &(struct alarm_key){.condition = condition, .patient = scene->patient},
                     &alarm);
    return alarm;
}

void scene_acknowledge(struct scene *scene, enum condition condition)
{
    struct alarm alarm = scene_alarm(scene, condition);
    station_begin(scene->station);
    assert_true(station_alarm_acknowledge(scene->station, &scene->nurse, alarm.id, 0, "", &alarm,
                                          &(struct problem){0}));
    assert_true(station_commit(scene->station));
}

const char *scene_events(struct scene *scene, enum condition condition)
{
    buffer_free(&scene->asked);
    scene->asked = scene->events[condition];
    scene->events[condition] = (struct buffer){0};
    return scene->asked.size ? scene->asked.data : "";
}
