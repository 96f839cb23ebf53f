/* A real station on a private database, in simulated time, with one adult who wears the cuff "c1".
 *
 *     static void a_test(void **state) { struct scene *scene = *state; … }
 *     const struct CMUnitTest tests[] = {SCENE_TEST(a_test)};
 */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "daemon/station/station.h"

#define SCENE_START INT64_C(1772352000000) /* 2026-03-01T08:00:00Z */
#define SCENE_TEST(test) cmocka_unit_test_setup_teardown(test, scene_open, scene_close)

struct scene {
    struct moment now;
    struct clock clock;
    struct station_settings settings;
    struct store *store;
    struct station *station;
    struct actor nurse;
    int64_t patient;
    bool broker_dead;                      /* no heartbeat comes back */
    struct buffer events[CONDITION_COUNT]; /* heard, and not yet asked for */
    struct buffer asked;
};

int scene_open(void **state);
int scene_close(void **state);

/* Moves both clocks on, ticks once, and takes one step of the chores. */
void scene_pass(struct scene *scene, int64_t duration);

int64_t scene_admit(struct scene *scene, const char *mrn);

/* Puts the cuff on the patient now, whoever wore it. */
void scene_assign(struct scene *scene, int64_t patient, const char *device);

/* Sends a message from "c1", in which ' stands for ". Returns the last reading stored. */
struct reading scene_send(struct scene *scene, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The first patient's open alarm; zeroed if there is none. */
struct alarm scene_alarm(struct scene *scene, enum condition condition);

void scene_acknowledge(struct scene *scene, enum condition condition);

/* The events of one condition since the last call, such as "raised cleared". */
const char *scene_events(struct scene *scene, enum condition condition);
