#include "tests/unit/support/rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The quickest way to a reading: with its sensor unplugged, a cuff reports a failure at once.
 * The wristband carries `tag`, by which the reading is known again. */
static void add_reading(struct rig *rig, int tag)
{
    char mrn[16];
    snprintf(mrn, sizeof mrn, "%d", tag);
    rig->board.fault = BOARD_SENSOR_OPEN;
    rig_step(rig);
    assert_true(cuff_scan(&rig->board.cuff, mrn));
    board_press(&rig->board, CUFF_BUTTON_START);
    rig_step(rig);
}

static int tag_of(const cJSON *reading)
{
    return (int)strtol(rig_text(reading, "mrn"), NULL, 10);
}

static struct rig *offline_rig(int readings)
{
    struct rig *rig = rig_start(NULL);
    board_set_online(&rig->board, false);
    for (int tag = 1; tag <= readings; tag++)
        add_reading(rig, tag);
    return rig;
}

static void drain(struct rig *rig)
{
    board_set_online(&rig->board, true);
    for (int second = 0; second < 60 && cuff_queued(&rig->board.cuff) > 0; second++)
        rig_run(rig, 1);
    assert_int_equal(cuff_queued(&rig->board.cuff), 0);
}

static void a_day_of_readings_outlasts_a_restart_and_goes_newest_first(void **unused)
{
    (void)unused;
    struct rig *rig = offline_rig(288);
    rig_restart(rig);
    drain(rig);
    assert_int_equal(rig_count(rig), 288);
    for (int i = 0; i < 288; i++)
        assert_int_equal(tag_of(rig_reading(rig, i)), 288 - i);
    rig_restart(rig);
    assert_int_equal(cuff_queued(&rig->board.cuff), 0);
}

static void a_reading_is_repeated_with_growing_delays_until_its_receipt(void **unused)
{
    (void)unused;
    struct rig *rig = rig_start(NULL);
    rig->gives_receipts = false;
    add_reading(rig, 1);
    static const int gaps[] = {1, 5, 10, 20, 40, 80, 120, 120};
    for (int i = 0; i < 8; i++) {
        rig_run(rig, gaps[i]);
        rig_run(rig, i == 4);
        assert_int_equal(rig_count(rig), i + 1);
        rig_give_receipt(rig, "7-1-1");
    }
    rig_give_receipt(rig, rig_text(rig_reading(rig, 0), "id"));
    rig_run(rig, 200);
    assert_int_equal(rig_count(rig), 8);
}

static void a_reading_keeps_its_own_time_or_admits_to_none(void **unused)
{
    (void)unused;
    struct rig *rig = offline_rig(1);
    rig_restart(rig);
    add_reading(rig, 2);
    int64_t second_at = rig->ms;
    add_reading(rig, 3);
    rig_run(rig, 100);
    drain(rig);
    assert_in_range(rig_number(rig_reading(rig, 0), "age_ms"), 100000, 100200);
    assert_int_equal(rig_time(rig_reading(rig, 1)), RIG_EPOCH + second_at);
    const cJSON *flags = cJSON_GetObjectItem(rig_reading(rig, 2), "flags");
    assert_string_equal(cJSON_GetStringValue(cJSON_GetArrayItem(flags, 0)), "time_unknown");

    board_set_online(&rig->board, false);
    add_reading(rig, 4);
    int64_t fourth_at = rig->ms;
    rig_restart(rig);
    drain(rig);
    assert_int_equal(rig_time(rig_reading(rig, 3)), RIG_EPOCH + fourth_at);
}

static void a_full_queue_is_reported_and_blocks_nothing(void **unused)
{
    (void)unused;
    struct rig *rig = offline_rig(CUFF_SLOTS + 2);
    rig->board.fault = BOARD_SOUND;
    rig_run(rig, 121); /* until it no longer asks for the last attempt's scan */
    assert_string_equal(rig->board.bottom, "Memory full");
    rig_measure(rig, CUFF_BUTTON_START);
    rig->gives_receipts = false;
    board_set_online(&rig->board, true);
    rig_run(rig, 1);
    assert_in_range(rig_number(rig_reading(rig, 0), "sys"), 112, 128);
    assert_true(rig_number(rig->status, "queue_full"));
    assert_int_equal(rig_number(rig->status, "dropped"), 3);
    rig->gives_receipts = true;
    drain(rig);
    assert_int_equal(rig_count(rig), CUFF_SLOTS);
    assert_false(rig_number(rig->status, "queue_full"));
}

static void a_decayed_record_is_never_sent(void **unused)
{
    (void)unused;
    struct rig *rig = offline_rig(2);
    rig->flash[CUFF_QUEUE_START + offsetof(struct cuff_record, values)] ^= 0x40;
    drain(rig);
    rig_run(rig, 1);
    assert_int_equal(rig_count(rig), 1);
    assert_int_equal(rig_number(rig->status, "dropped"), 1);
}

enum { SCENARIO_READINGS = 40 };

/* Queues, sends, reschedules and restarts, across the ends of both the queue and the journal.
 * Notes which readings were queued while the power held. */
static void play_scenario(struct rig *rig, bool queued[])
{
    for (int tag = 1; tag <= SCENARIO_READINGS; tag++) {
        board_set_online(&rig->board, false);
        rig_step(rig);
        add_reading(rig, tag);
        queued[tag] = rig->board.powered;
        if (tag % 7 == 0)
            rig_restart(rig);
        if (tag % 9 == 0) {
            board_set_online(&rig->board, true);
            rig_command(rig, tag % 2 ? SCHEDULE "60" : SCHEDULE "30");
            rig_run(rig, 1);
        }
    }
    rig->board.cut_at = 0;
    rig_restart(rig);
    drain(rig);
}

static void assert_all_arrived(const struct rig *rig, const bool queued[], const char *used_id)
{
    const char *ids[SCENARIO_READINGS + 1] = {used_id};
    for (const cJSON *reading = rig->readings->child; reading; reading = reading->next) {
        int tag = tag_of(reading);
        const char *id = rig_text(reading, "id");
        assert_in_range(tag, 1, SCENARIO_READINGS);
        assert_string_equal(rig_text(reading, "error"), "sensor_range");
        for (int other = 0; other <= SCENARIO_READINGS; other++)
            if (ids[other])
                assert_int_equal(strcmp(ids[other], id) == 0, other == tag);
        ids[tag] = id;
    }
    for (int tag = 1; tag <= SCENARIO_READINGS; tag++)
        assert_true(ids[tag] || !queued[tag]);
}

static void a_power_cut_at_any_write_loses_no_queued_reading(void **unused)
{
    (void)unused;
    static uint8_t worn[CUFF_FLASH_SIZE];
    struct rig *rig = offline_rig(CUFF_FLASH_SLOTS - 5);
    drain(rig);
    for (int start = 0; start < 507; start++)
        rig_restart(rig);
    memcpy(worn, rig->flash, sizeof worn);

    static const unsigned percents[] = {0, 10, 50, 97, 100};
    unsigned cut_at = 0;
    for (bool was_cut = true; was_cut;) {
        cut_at++;
        for (size_t i = 0; i < sizeof percents / sizeof *percents; i++) {
            bool queued[SCENARIO_READINGS + 1];
            rig = rig_start(NULL);
            memcpy(rig->flash, worn, sizeof worn);
            rig->board.flash_operations = 0;
            rig->board.cut_at = cut_at;
            rig->board.cut_percent = percents[i];
            rig_restart(rig);
            play_scenario(rig, queued);
            assert_all_arrived(rig, queued, "0-1-1");
            was_cut = rig->board.flash_operations >= cut_at;
        }
    }
    assert_true(cut_at > 2 * SCENARIO_READINGS);
}

static void a_damaged_mark_is_no_receipt(void **unused)
{
    (void)unused;
    struct rig *rig = offline_rig(1);
    rig->flash[CUFF_QUEUE_START + sizeof(struct cuff_record)] = 0;
    rig_restart(rig);
    drain(rig);
    assert_int_equal(rig_count(rig), 1);
}

static void losses_outlast_a_restart_which_adds_to_them(void **unused)
{
    (void)unused;
    struct rig *rig = offline_rig(CUFF_SLOTS + 2);
    rig_restart(rig);
    board_set_online(&rig->board, true);
    rig_run(rig, 1);
    assert_int_equal(rig_number(rig->status, "dropped"), 2 + CUFF_SPARE_SLOTS);
}

static void losses_are_told_until_an_hour_after_a_receipt(void **unused)
{
    (void)unused;
    struct rig *rig = offline_rig(2);
    rig->flash[CUFF_QUEUE_START] ^= 0x40;
    board_set_online(&rig->board, true);
    rig->gives_receipts = false;
    rig_run(rig, 200);
    rig->gives_receipts = true;
    rig_run(rig, 3590);
    assert_int_equal(rig_number(rig->status, "dropped"), 1);
    rig_run(rig, 20);
    assert_int_equal(rig_number(rig->status, "dropped"), 0);
    rig_restart(rig);
    rig_run(rig, 1);
    assert_int_equal(rig_number(rig->status, "dropped"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_day_of_readings_outlasts_a_restart_and_goes_newest_first),
        cmocka_unit_test(a_reading_is_repeated_with_growing_delays_until_its_receipt),
        cmocka_unit_test(a_reading_keeps_its_own_time_or_admits_to_none),
        cmocka_unit_test(a_full_queue_is_reported_and_blocks_nothing),
        cmocka_unit_test(a_decayed_record_is_never_sent),
        cmocka_unit_test(a_power_cut_at_any_write_loses_no_queued_reading),
        cmocka_unit_test(a_damaged_mark_is_no_receipt),
        cmocka_unit_test(losses_outlast_a_restart_which_adds_to_them),
        cmocka_unit_test(losses_are_told_until_an_hour_after_a_receipt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
