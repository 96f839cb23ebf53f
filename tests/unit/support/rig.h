/* A simulated board, and a station's ear for it. Every message must be valid JSON, and every step
 * must keep the safety limits, so each test checks both whatever else it is about. */
#pragma once

#include "firmware-client/sim/board.h"

#include <cjson/cJSON.h>
#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* 2026-03-01T08:00:00Z, the station's time when a rig starts. */
#define RIG_EPOCH INT64_C(1772352000000)

/* Members for rig_command(). */
#define MEASURE "\"do\":\"measure\""
#define SCHEDULE "\"do\":\"schedule\",\"interval_min\":"

struct rig {
    struct board board;
    uint8_t flash[CUFF_FLASH_SIZE];
    int64_t ms;
    bool gives_receipts;
    int receipts_given; /* an index into `readings` */
    unsigned commands;
    cJSON *readings, *status, *snippet; /* all of the first, and the latest of the others */
    char answer[16];
    int statuses, samples[SIGNAL_COUNT], waveforms_ended;
    char shown[2048]; /* each new top line, followed by '|' */
    float peak;
    int64_t empty_at, inflated_at;
    bool was_blocked;
};

/* Starts afresh and online, with receipts. NULL stands for board_defaults(). There is one rig. */
struct rig *rig_start(const struct board_settings *settings);

void rig_step(struct rig *rig);
void rig_run(struct rig *rig, int seconds);
/* Fails unless the state comes within five minutes. */
void rig_run_until(struct rig *rig, enum cuff_state state);
/* Presses the button, runs until idle, and returns the latest reading sent, if any. */
const cJSON *rig_measure(struct rig *rig, enum cuff_button button);
/* Cuts the power and restores it. */
void rig_restart(struct rig *rig);

void rig_send(struct rig *rig, const char *leaf, const char *text);
/* Sends a fresh command with these members, and returns the answer, or "". */
const char *rig_command(struct rig *rig, const char *members);
void rig_give_receipt(struct rig *rig, const char *id);

int rig_count(const struct rig *rig);
/* A negative index counts from the end. */
const cJSON *rig_reading(const struct rig *rig, int index);

/* 0 or "" for a member that is absent. */
int rig_number(const cJSON *object, const char *key);
const char *rig_text(const cJSON *object, const char *key);
/* Fails unless it has a `time`. */
int64_t rig_time(const cJSON *object);
