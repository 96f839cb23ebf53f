#include "tests/unit/support/rig.h"

#include "proto/civil.h"

#include <stdio.h>
#include <string.h>

int rig_number(const cJSON *object, const char *key)
{
    const cJSON *item = cJSON_GetObjectItem(object, key);
    return cJSON_IsNumber(item) ? item->valueint : cJSON_IsTrue(item);
}

const char *rig_text(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
    return text ? text : "";
}

int64_t rig_time(const cJSON *object)
{
    int64_t instant;
    bool zoned;
    assert_true(rfc3339_parse(rig_text(object, "time"), &instant, &zoned));
    return instant;
}

static void replace(cJSON **kept, cJSON *message)
{
    cJSON_Delete(*kept);
    *kept = message;
}

static bool hear(void *context, const char *leaf, const char *text, size_t size, bool retain)
{
    struct rig *rig = context;
    cJSON *message = cJSON_ParseWithOpts(text, NULL, true);
    if (!message)
        fail_msg("not JSON: %s", text);
    assert_int_equal(size, strlen(text));
    assert_true(rig->board.online);
    assert_int_equal(retain, strcmp(leaf, "status") == 0);
    if (retain) {
        rig->statuses++;
        if (cJSON_HasObjectItem(message, "answer"))
            snprintf(rig->answer, sizeof rig->answer, "%s", rig_text(message, "answer"));
        replace(&rig->status, message);
    } else if (strcmp(leaf, "reading") == 0) {
        cJSON_AddItemToArray(rig->readings, message);
    } else {
        rig->samples[signal_find(rig_text(message, "signal"))] +=
            cJSON_GetArraySize(cJSON_GetObjectItem(message, "samples"));
        rig->waveforms_ended += rig_number(message, "last");
        replace(&rig->snippet, message);
    }
    return true;
}

static void watch(void *context, const char *top, const char *bottom)
{
    struct rig *rig = context;
    char entry[CUFF_COLUMNS + 2];
    size_t size = (size_t)snprintf(entry, sizeof entry, "%s|", top), used = strlen(rig->shown);
    assert_in_range(strlen(top), 1, CUFF_COLUMNS); /* a prompt that is too long comes out empty */
    assert_true(strlen(bottom) <= CUFF_COLUMNS);
    if (used < size || strcmp(rig->shown + used - size, entry) != 0)
        snprintf(rig->shown + used, sizeof rig->shown - used, "%s", entry);
}

struct rig *rig_start(const struct board_settings *settings)
{
    static struct rig rig;
    struct board_settings defaults = board_defaults();
    cJSON_Delete(rig.readings);
    cJSON_Delete(rig.status);
    cJSON_Delete(rig.snippet);
    memset(&rig, 0, sizeof rig);
    memset(rig.flash, 0xFF, sizeof rig.flash);
    rig.readings = cJSON_CreateArray();
    rig.gives_receipts = true;
    struct board_hooks hooks = {.context = &rig, .publish = hear, .display = watch};
    assert_true(board_start(&rig.board, settings ? settings : &defaults, &hooks, rig.flash));
    board_set_online(&rig.board, true);
    return &rig;
}

/* Judged by the true pressure, not by what the core believes. */
static void check_limits(struct rig *rig, bool was_pumping)
{
    const struct board *board = &rig->board;
    bool is_neonate = board->settings.cuff.category == CUFF_NEONATAL;
    if (board->mmhg > rig->peak)
        rig->peak = board->mmhg;
    assert_true(board->mmhg <= (is_neonate ? 150 : 300));
    if (board->mmhg <= (is_neonate ? 5 : 15)) {
        int rest_ms = (int)(rig->ms - rig->inflated_at);
        if (board->pump && !was_pumping && rig->inflated_at != 0 && rest_ms < 30000)
            fail_msg("rested %d ms: seed %u, category %d, fault %s", rest_ms,
                     board->settings.arm.seed, board->settings.cuff.category,
                     board_fault_name(board->fault));
        rig->empty_at = rig->ms;
        rig->was_blocked = false;
        return;
    }
    rig->inflated_at = rig->ms;
    rig->was_blocked |= board->fault == BOARD_VALVE_BLOCKED;
    /* Past a blocked valve, all that firmware can do is to stop the pump and try. */
    if (rig->ms - rig->empty_at > (is_neonate ? 90000 : 180000))
        assert_true(rig->was_blocked && !board->pump && board->valve == 1);
}

void rig_step(struct rig *rig)
{
    bool was_pumping = rig->board.pump;
    rig->ms += CUFF_STEP_MS;
    board_step(&rig->board);
    check_limits(rig, was_pumping);
    while (rig->gives_receipts && rig->receipts_given < rig_count(rig))
        rig_give_receipt(rig, rig_text(rig_reading(rig, rig->receipts_given++), "id"));
}

void rig_run(struct rig *rig, int seconds)
{
    for (int step = 0; step < seconds * CUFF_RATE_HZ; step++)
        rig_step(rig);
}

void rig_run_until(struct rig *rig, enum cuff_state state)
{
    for (int step = 0; step < 300 * CUFF_RATE_HZ; step++) {
        rig_step(rig);
        if (cuff_state(&rig->board.cuff) == state)
            return;
    }
    fail_msg("state %d never came: %s", state, rig->shown);
}

const cJSON *rig_measure(struct rig *rig, enum cuff_button button)
{
    board_press(&rig->board, button);
    rig_run_until(rig, CUFF_IDLE);
    rig_run(rig, 1);
    return rig_reading(rig, -1);
}

void rig_restart(struct rig *rig)
{
    rig->board.powered = false;
    rig_step(rig);
}

void rig_send(struct rig *rig, const char *leaf, const char *text)
{
    rig->answer[0] = '\0';
    board_receive(&rig->board, leaf, text, strlen(text), false);
}

const char *rig_command(struct rig *rig, const char *members)
{
    char text[256], now[RFC3339_SIZE], expires[RFC3339_SIZE];
    snprintf(text, sizeof text, "{\"id\":\"c%u\",%s,\"now\":\"%s\",\"expires\":\"%s\"}",
             ++rig->commands, members, rfc3339_format(now, RIG_EPOCH + rig->ms),
             rfc3339_format(expires, RIG_EPOCH + rig->ms + MINUTE_MS));
    rig_send(rig, "command", text);
    return rig->answer;
}

void rig_give_receipt(struct rig *rig, const char *id)
{
    char text[256], now[RFC3339_SIZE];
    snprintf(text, sizeof text, "{\"ids\":[\"other\",\"%s\"],\"now\":\"%s\"}", id,
             rfc3339_format(now, RIG_EPOCH + rig->ms));
    board_receive(&rig->board, "receipt", text, strlen(text), false);
}

int rig_count(const struct rig *rig)
{
    return cJSON_GetArraySize(rig->readings);
}

const cJSON *rig_reading(const struct rig *rig, int index)
{
    return cJSON_GetArrayItem(rig->readings, index < 0 ? rig_count(rig) + index : index);
}
