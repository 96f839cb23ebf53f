/* What a node does with the station's commands, and with the time that it tells. */
#include "tests/unit/support/rig.h"

#include "proto/civil.h"

#include <string.h>

static void the_schedule_outlasts_link_and_power_until_cancelled(void **unused)
{
    (void)unused;
    struct rig *rig = rig_start(NULL);
    assert_string_equal(rig_command(rig, SCHEDULE "2"), "taken");
    rig_run(rig, 100);
    assert_string_equal(rig_command(rig, SCHEDULE "2"), "taken");
    board_set_online(&rig->board, false);
    rig_run(rig, 80);
    assert_int_equal(cuff_queued(&rig->board.cuff), 1);
    rig_restart(rig);
    rig_run(rig, 310);
    assert_int_equal(cuff_queued(&rig->board.cuff), 3);
    board_set_online(&rig->board, true);
    assert_string_equal(rig_command(rig, SCHEDULE "0"), "taken");
    rig_run(rig, 300);
    assert_int_equal(rig_count(rig), 3);
}

static void each_command_is_answered(void **unused)
{
    (void)unused;
    struct rig *rig = rig_start(NULL);
    rig_give_receipt(rig, "sets-the-clock");
    static const char *const invalid[] = {"\"do\":\"dance\"", SCHEDULE "-1", SCHEDULE "1441",
                                          SCHEDULE "99999999999", "\"x\":{" MEASURE "}"};
    for (size_t i = 0; i < sizeof invalid / sizeof *invalid; i++)
        assert_string_equal(rig_command(rig, invalid[i]), "invalid");
    assert_string_equal(rig_command(rig, MEASURE), "taken");
    assert_string_equal(rig_text(rig->status, "command"), "c6");
    assert_string_equal(rig_text(rig->status, "state"), "measuring");
    rig_run(rig, 5);
    assert_string_equal(rig_command(rig, MEASURE), "busy");
    assert_string_equal(rig_command(rig, "\"do\":\"stop\""), "taken");
    assert_false(rig->board.pump);
    rig_run(rig, 30);
    assert_string_equal(rig_command(rig, MEASURE), "resting");
    rig->board.fault = BOARD_SENSOR_SHORT;
    rig_step(rig);
    assert_string_equal(rig_command(rig, MEASURE), "fault");
    assert_int_equal(rig_count(rig), 0);
}

static void stale_commands_start_nothing(void **unused)
{
    (void)unused;
    static const char fresh[] = "{\"id\":\"a\"," MEASURE ",\"expires\":\"2026-03-01T09:00:00Z\"}";
    struct rig *rig = rig_start(NULL);
    rig_give_receipt(rig, "sets-the-clock");
    board_receive(&rig->board, "command", fresh, strlen(fresh), true);
    rig_send(rig, "command",
             "{\"id\":\"b\"," MEASURE ",\"now\":\"2026-03-01T07:00:00Z\","
             "\"expires\":\"2026-03-01T07:01:00Z\"}");
    assert_string_equal(rig->answer, "expired");
    assert_int_equal(cuff_state(&rig->board.cuff), CUFF_IDLE);
    rig_send(rig, "command", fresh);
    assert_string_equal(rig->answer, "taken");
    rig_run(rig, 120);
    rig_send(rig, "command", fresh);
    assert_int_equal(cuff_state(&rig->board.cuff), CUFF_IDLE);
}

static void a_command_that_waited_for_a_start_neither_inflates_nor_sets_the_clock(void **unused)
{
    (void)unused;
    struct rig *rig = rig_start(NULL);
    board_set_online(&rig->board, false);
    rig_run(rig, 60);
    board_set_online(&rig->board, true);
    rig_send(rig, "command",
             "{\"id\":\"b\"," MEASURE ",\"now\":\"2026-03-01T07:00:00Z\","
             "\"expires\":\"2026-03-01T07:00:30Z\"}");
    assert_string_equal(rig->answer, "starting");
    assert_int_equal(cuff_state(&rig->board.cuff), CUFF_IDLE);
    assert_string_equal(rig_text(rig->status, "time"), "");
    rig_run(rig, 30);
    assert_string_equal(rig_command(rig, MEASURE), "taken");
    assert_int_equal(rig_time(rig->status), RIG_EPOCH + rig->ms);
}

/* A receipt that the station wrote when its clock showed `offset` from the rig's present. */
static void receipt_give(struct rig *rig, const char *id, int64_t offset)
{
    rig->ms += offset;
    rig_give_receipt(rig, id);
    rig->ms -= offset;
}

static int64_t clock_error(struct rig *rig)
{
    rig_command(rig, "\"do\":\"nothing\"");
    return rig_time(rig->status) - (RIG_EPOCH + rig->ms);
}

static void a_late_receipt_does_not_set_the_clock_back(void **unused)
{
    (void)unused;
    struct rig *rig = rig_start(NULL);
    rig->gives_receipts = false;
    rig_give_receipt(rig, "sets-the-clock");
    const char *id = rig_text(rig_measure(rig, CUFF_BUTTON_START), "id");
    rig_run(rig, 600);
    receipt_give(rig, id, -10 * MINUTE_MS);
    rig_run(rig, 60); /* for a status, since a command would put the clock right */
    assert_in_range(RIG_EPOCH + rig->ms - rig_time(rig->status), 0, MINUTE_MS);
}

static void a_prompt_receipt_corrects_a_fast_clock(void **unused)
{
    (void)unused;
    for (int thin = 0; thin < 2; thin++) {
        struct board_settings settings = board_defaults();
        settings.cuff.thin = thin;
        struct rig *rig = rig_start(&settings);
        receipt_give(rig, "sets-the-clock", HOUR_MS);
        assert_int_equal(clock_error(rig), HOUR_MS);
        board_press(&rig->board, CUFF_BUTTON_START);
        rig_run_until(rig, CUFF_RELEASING);
        rig_run(rig, 1);
        rig_give_receipt(rig, rig_text(rig->snippet, "id"));
        assert_in_range(clock_error(rig), 0, SECOND_MS);
    }
}

/* The station refuses a waveform whose snippets disagree, and a thin node's reading with it. */
static void a_stream_keeps_one_time_while_the_clock_is_set(void **unused)
{
    (void)unused;
    struct board_settings settings = board_defaults();
    settings.cuff.thin = true;
    struct rig *rig = rig_start(&settings);
    board_press(&rig->board, CUFF_BUTTON_START);
    rig_run_until(rig, CUFF_INFLATING);
    receipt_give(rig, "sets-the-clock", -SECOND_MS);
    rig_run(rig, 1);
    int64_t time = rig_time(rig->snippet);
    rig_give_receipt(rig, "puts-it-forward");
    rig_run(rig, 1);
    assert_int_equal(rig_time(rig->snippet), time);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_schedule_outlasts_link_and_power_until_cancelled),
        cmocka_unit_test(each_command_is_answered),
        cmocka_unit_test(stale_commands_start_nothing),
        cmocka_unit_test(a_command_that_waited_for_a_start_neither_inflates_nor_sets_the_clock),
        cmocka_unit_test(a_late_receipt_does_not_set_the_clock_back),
        cmocka_unit_test(a_prompt_receipt_corrects_a_fast_clock),
        cmocka_unit_test(a_stream_keeps_one_time_while_the_clock_is_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
