#include "tests/unit/support/rig.h"

#include <string.h>

#define NOBODY " not scanned"

static void assert_true_to_arm(const struct rig *rig, const cJSON *reading)
{
    const struct arm_settings *arm = &rig->board.arm.settings;
    assert_in_range(rig_number(reading, "sys"), (int)arm->sys - 8, (int)arm->sys + 8);
    assert_in_range(rig_number(reading, "dia"), (int)arm->dia - 8, (int)arm->dia + 8);
    assert_in_range(rig_number(reading, "pulse"), (int)arm->pulse - 3, (int)arm->pulse + 3);
}

static void each_sensor_measures_the_arm_across_a_wrapping_counter(void **unused)
{
    (void)unused;
    for (enum cuff_preset preset = CUFF_MPX5050; preset <= CUFF_MPX2050; preset++)
        for (int bits = 10; bits <= 12; bits += 2) {
            struct board_settings settings = board_defaults();
            settings.cuff.sensor = cuff_sensor_preset(preset, bits, bits == 10);
            settings.clock_ms = UINT32_MAX - 25000;
            struct rig *rig = rig_start(&settings);
            const cJSON *reading = rig_measure(rig, CUFF_BUTTON_START);
            assert_true_to_arm(rig, reading);
            assert_string_equal(rig_text(rig->snippet, "id"), rig_text(reading, "id"));
            assert_int_equal(rig->waveforms_ended, 1);
            assert_in_range(rig->board.blinks, 15, 60);
            assert_false(rig->board.light);
        }
}

static void the_target_follows_category_and_last_systolic(void **unused)
{
    (void)unused;
    static const struct {
        float sys, dia, pulse;
        int first, second;
        const char *name;
    } cases[] = {{120, 80, 72, 180, 160, "adult"},
                 {100, 62, 100, 120, 135, "paediatric"},
                 {60, 35, 140, 100, 90, "neonatal"}};
    for (enum cuff_category i = CUFF_ADULT; i <= CUFF_NEONATAL; i++) {
        struct board_settings settings = board_defaults();
        settings.cuff.category = i;
        settings.arm.sys = cases[i].sys;
        settings.arm.dia = cases[i].dia;
        settings.arm.pulse = cases[i].pulse;
        struct rig *rig = rig_start(&settings);
        assert_true_to_arm(rig, rig_measure(rig, CUFF_BUTTON_START));
        assert_in_range(rig->peak, cases[i].first - 3, cases[i].first + 3);
        assert_string_equal(rig_text(rig->status, "category"), cases[i].name);
        rig->peak = 0;
        rig_run(rig, 30);
        assert_true_to_arm(rig, rig_measure(rig, CUFF_BUTTON_START));
        assert_in_range(rig->peak, cases[i].second - 6, cases[i].second + 6);
    }
}

static void it_inflates_again_once_for_a_high_systolic(void **unused)
{
    (void)unused;
    for (int sys = 180; sys <= 220; sys += 20) {
        struct board_settings settings = board_defaults();
        settings.arm.sys = (float)sys;
        settings.arm.dia = (float)sys - 80;
        settings.arm.seed = 6; /* on which one sweep from 180 takes 180 for 173 */
        struct rig *rig = rig_start(&settings);
        assert_true_to_arm(rig, rig_measure(rig, CUFF_BUTTON_START));
        assert_int_equal(rig_count(rig), 1);
        assert_non_null(strstr(rig->shown, "Inflating|Keep still|Inflating|Keep still|Releasing"));
    }
}

static void a_hand_pumped_cuff_prompts_in_both_languages(void **unused)
{
    (void)unused;
    static const char *const prompts[] = {
        "Please wait|Start pumping|Keep pumping|Stop pumping|Keep still|Open the valve|1",
        "Patientez|Pompez|Pompez encore|Cessez de pomper|Ne bougez pas|Ouvrez la valve|1"};
    for (enum cuff_language language = CUFF_ENGLISH; language <= CUFF_FRENCH; language++) {
        struct board_settings settings = board_defaults();
        settings.cuff.hand_pumped = true;
        settings.cuff.language = language;
        struct rig *rig = rig_start(&settings);
        assert_true_to_arm(rig, rig_measure(rig, CUFF_BUTTON_START));
        assert_non_null(strstr(rig->shown, prompts[language]));
        assert_in_range(rig->peak, 167, 173);
        assert_int_equal(rig->board.beeps, 1);
    }
}

static void a_checkup_names_its_patient_once(void **unused)
{
    (void)unused;
    struct rig *rig = rig_start(NULL);
    assert_true(cuff_scan(&rig->board.cuff, "H-\"1042"));
    const cJSON *reading = rig_measure(rig, CUFF_BUTTON_CHECKUP);
    assert_true_to_arm(rig, reading);
    assert_string_equal(rig_text(reading, "mrn"), "H-\"1042");
    assert_int_equal(rig_number(reading, "spo2"), 97);
    assert_int_equal(rig->samples[SIGNAL_ECG], 2001); /* 20 s, both ends included */
    assert_int_equal(rig->samples[SIGNAL_PPG], 1200);
    assert_int_equal(rig->waveforms_ended, 3);
    rig_run(rig, 30);
    assert_string_equal(rig_text(rig_measure(rig, CUFF_BUTTON_START), "mrn"), "");

    assert_true(cuff_scan(&rig->board.cuff, "stale"));
    rig_run(rig, 301);
    assert_string_equal(rig_text(rig_measure(rig, CUFF_BUTTON_START), "mrn"), NOBODY);
    assert_false(cuff_scan(&rig->board.cuff, "H\n1"));
    assert_int_equal(rig_count(rig), 3);
}

static void a_failed_checkup_keeps_what_it_found(void **unused)
{
    (void)unused;
    struct rig *rig = rig_start(NULL);
    rig->board.fault = BOARD_LEAK;
    rig_measure(rig, CUFF_BUTTON_CHECKUP);
    assert_int_equal(rig_number(rig_reading(rig, 0), "spo2"), 97);
    assert_in_range(rig_number(rig_reading(rig, 0), "pulse"), 70, 74);
    assert_string_equal(rig_text(rig_reading(rig, 1), "error"), "leak");
}

static void pulse_and_temperature_come_between_measurements(void **unused)
{
    (void)unused;
    struct board_settings settings = board_defaults();
    settings.cuff.vitals_s = 20;
    struct rig *rig = rig_start(&settings);
    rig_run(rig, 65);
    assert_int_equal(rig_count(rig), 3);
    assert_in_range(rig_number(rig_reading(rig, 2), "pulse"), 70, 74);
    assert_int_equal(rig_number(rig_reading(rig, 2), "temp"), 36);
    assert_true_to_arm(rig, rig_measure(rig, CUFF_BUTTON_START));

    board_set_online(&rig->board, false);
    rig_run(rig, 2000);
    assert_true(cuff_queued(&rig->board.cuff) + 288 <= CUFF_FLASH_SLOTS - 32);
    board_set_online(&rig->board, true);
    rig_run(rig, 1);
    assert_in_range(rig_number(rig->status, "dropped"), 39, 40); /* 100 were due, and 60 wait */
}

static void status_comes_each_minute_and_on_a_low_battery(void **unused)
{
    (void)unused;
    struct rig *rig = rig_start(NULL);
    rig_run(rig, 125);
    assert_int_equal(rig->statuses, 3);
    rig->board.settings.battery = 9;
    rig_run(rig, 1);
    assert_int_equal(rig_number(rig->status, "battery"), 9);
    assert_string_equal(rig->board.bottom, "Battery low");
}

static void a_thin_node_streams_and_needs_its_link(void **unused)
{
    (void)unused;
    struct board_settings settings = board_defaults();
    settings.cuff.thin = true;
    struct rig *rig = rig_start(&settings);
    assert_null(rig_measure(rig, CUFF_BUTTON_START));
    assert_true(rig_number(rig->snippet, "derive") && rig_number(rig->snippet, "last"));
    assert_in_range(rig->samples[SIGNAL_CUFF], 5000, 8000);
    rig_run(rig, 30);
    assert_string_equal(rig_command(rig, MEASURE), "taken");
    rig_run(rig, 5);
    board_set_online(&rig->board, false);
    rig_step(rig);
    assert_false(rig->board.pump);
    rig_run(rig, 40);
    rig->peak = 0;
    rig_measure(rig, CUFF_BUTTON_START);
    assert_true(rig->peak < 1);
    assert_string_equal(rig->board.top, "Cannot measure");
    assert_string_equal(rig->board.bottom, "Offline");
    assert_int_equal(cuff_queued(&rig->board.cuff), 0);
}

static void unsafe_settings_are_refused(void **unused)
{
    (void)unused;
    struct rig *rig = rig_start(NULL);
    struct board_hooks hooks = rig->board.hooks;
    struct board_settings bad[] = {board_defaults(), board_defaults(), board_defaults(),
                                   board_defaults()};
    bad[0].cuff.first_target = 290;
    bad[1].cuff.category = bad[2].cuff.category = CUFF_NEONATAL;
    bad[1].cuff.first_target = 150;
    bad[2].cuff.hand_pumped = true;
    bad[3].cuff.sensor.mmhg_per_count /= 2; /* it could not see an overpressure */
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        assert_false(board_start(&rig->board, &bad[i], &hooks, rig->flash));
}

static void a_thin_node_inflates_again_too(void **unused)
{
    (void)unused;
    for (int target = 180; target <= 220; target += 40) {
        struct board_settings settings = board_defaults();
        settings.cuff.thin = true;
        settings.cuff.first_target = target;
        settings.arm.sys = (float)target + 20;
        settings.arm.dia = 120;
        struct rig *rig = rig_start(&settings);
        assert_null(rig_measure(rig, CUFF_BUTTON_START));
        assert_in_range(rig->peak, target + 57, target + 63);
        assert_int_equal(rig->waveforms_ended, 1);
    }
}

static const char *measured_mrn(struct rig *rig)
{
    rig_run(rig, 35);
    rig_measure(rig, CUFF_BUTTON_START);
    return rig_text(rig->board.settings.cuff.thin ? rig->snippet : rig_reading(rig, -1), "mrn");
}

static void assert_awaits_scan(struct rig *rig)
{
    board_press(&rig->board, CUFF_BUTTON_START);
    rig_run(rig, 1);
    assert_int_equal(cuff_state(&rig->board.cuff), CUFF_IDLE);
    assert_string_equal(rig->board.cuff.panel.lines[1], "Scan again");
    assert_string_equal(rig_command(rig, MEASURE), "needs_scan");
}

static void a_scanned_attempt_that_fails_needs_a_new_scan(void **unused)
{
    (void)unused;
    for (int thin = 0; thin < 2; thin++) {
        struct board_settings settings = board_defaults();
        settings.cuff.thin = thin;
        struct rig *rig = rig_start(&settings);
        assert_true(cuff_scan(&rig->board.cuff, "H-1"));
        rig->board.fault = BOARD_LEAK;
        assert_string_equal(measured_mrn(rig), "H-1");
        rig->board.fault = BOARD_SOUND;
        rig_run(rig, 35);
        assert_awaits_scan(rig);

        assert_true(cuff_scan(&rig->board.cuff, "H-2"));
        rig->board.arm.settings.strength = 0;
        assert_string_equal(measured_mrn(rig), "H-2");
        rig->board.arm.settings.strength = 1;
        rig_run(rig, 35);
        assert_false(cuff_scan(&rig->board.cuff, "H\n3"));
        assert_awaits_scan(rig);

        assert_true(cuff_scan(&rig->board.cuff, "H-3"));
        assert_string_equal(measured_mrn(rig), "H-3");
        assert_string_equal(measured_mrn(rig), "");
    }
}

static void a_stopped_one_holds_even_the_schedule_for_two_minutes(void **unused)
{
    (void)unused;
    struct rig *rig = rig_start(NULL);
    rig_command(rig, SCHEDULE "1");
    assert_true(cuff_scan(&rig->board.cuff, "H-1"));
    board_press(&rig->board, CUFF_BUTTON_START);
    rig_run_until(rig, CUFF_DEFLATING);
    board_press(&rig->board, CUFF_BUTTON_STOP);
    rig_run(rig, 115);
    assert_awaits_scan(rig);
    assert_int_equal(rig_count(rig), 0);
    rig_run(rig, 8);
    assert_int_equal(cuff_state(&rig->board.cuff), CUFF_INFLATING);
    rig_run_until(rig, CUFF_IDLE);
    assert_string_equal(rig_text(rig_reading(rig, 0), "mrn"), NOBODY);
}

static void a_scan_during_a_measurement_is_for_the_next(void **unused)
{
    (void)unused;
    struct rig *rig = rig_start(NULL);
    assert_true(cuff_scan(&rig->board.cuff, "H-1"));
    board_press(&rig->board, CUFF_BUTTON_START);
    rig_run_until(rig, CUFF_DEFLATING);
    assert_true(cuff_scan(&rig->board.cuff, "H-2"));
    rig_run_until(rig, CUFF_IDLE);
    assert_string_equal(rig_text(rig_reading(rig, 0), "mrn"), "H-1");
    assert_string_equal(measured_mrn(rig), "H-2");

    assert_true(cuff_scan(&rig->board.cuff, "H-3"));
    rig->board.fault = BOARD_LEAK;
    assert_string_equal(measured_mrn(rig), "H-3");
    rig_run(rig, 120);
    assert_string_equal(measured_mrn(rig), NOBODY);
}

static void an_unscanned_retry_is_nobodys_until_a_scanned_attempt_succeeds(void **unused)
{
    (void)unused;
    for (int thin = 0; thin < 2; thin++) {
        struct board_settings settings = board_defaults();
        settings.cuff.thin = thin;
        struct rig *rig = rig_start(&settings);
        assert_true(cuff_scan(&rig->board.cuff, "H-1"));
        rig->board.fault = BOARD_LEAK;
        assert_string_equal(measured_mrn(rig), "H-1");
        rig_run(rig, 3600);
        assert_string_equal(measured_mrn(rig), NOBODY);
        rig->board.fault = BOARD_SOUND;
        assert_string_equal(measured_mrn(rig), NOBODY);
        rig_restart(rig);
        assert_string_equal(measured_mrn(rig), NOBODY);
        rig_run(rig, 1);
        assert_string_equal(rig->board.cuff.panel.lines[1], "Scan again");

        assert_true(cuff_scan(&rig->board.cuff, "H-2"));
        assert_string_equal(measured_mrn(rig), "H-2");
        rig_run(rig, 1);
        rig_restart(rig);
        assert_string_equal(measured_mrn(rig), "");
    }
}

static void a_scan_that_is_refused_or_lost_in_a_restart_leaves_the_same_doubt(void **unused)
{
    (void)unused;
    struct rig *rig = rig_start(NULL);
    assert_false(cuff_scan(&rig->board.cuff, "H\n1"));
    assert_string_equal(measured_mrn(rig), NOBODY);

    rig = rig_start(NULL);
    assert_true(cuff_scan(&rig->board.cuff, "H-1"));
    rig_run(rig, 1);
    rig_restart(rig);
    assert_string_equal(measured_mrn(rig), NOBODY);
}

static void the_wearer_gets_nothing_routine_from_a_scanned_arm(void **unused)
{
    (void)unused;
    struct board_settings settings = board_defaults();
    settings.cuff.vitals_s = 20;
    struct rig *rig = rig_start(&settings);
    assert_true(cuff_scan(&rig->board.cuff, "H-1"));
    assert_string_equal(measured_mrn(rig), "H-1");
    assert_string_equal(rig_text(rig_reading(rig, 0), "mrn"), NOBODY);
    rig_command(rig, SCHEDULE "1");
    rig_run(rig, 100);
    assert_int_equal(cuff_state(&rig->board.cuff), CUFF_IDLE);
    assert_string_equal(rig_text(rig_reading(rig, -1), "mrn"), NOBODY);
    rig_run_until(rig, CUFF_DEFLATING);
    rig_run_until(rig, CUFF_IDLE);
    rig_run(rig, 15);
    assert_string_equal(rig_text(rig_reading(rig, -2), "mrn"), "");
    assert_string_equal(rig_text(rig_reading(rig, -1), "mrn"), "");
}

/* The station could not read the message, and so would neither file nor receipt it. */
static void a_scan_that_is_not_text_is_refused(void **unused)
{
    (void)unused;
    assert_false(cuff_scan(&rig_start(NULL)->board.cuff, "H-\xE9"));
}

static void the_last_patients_target_is_forgotten(void **unused)
{
    (void)unused;
    for (int scanned = 0; scanned < 2; scanned++) {
        struct board_settings settings = board_defaults();
        settings.arm.sys = 220;
        settings.arm.dia = 120;
        struct rig *rig = rig_start(&settings);
        rig_command(rig, SCHEDULE "60");
        if (scanned)
            assert_true(cuff_scan(&rig->board.cuff, "H-1"));
        assert_true_to_arm(rig, rig_measure(rig, CUFF_BUTTON_START));
        if (!scanned)
            rig_command(rig, SCHEDULE "60"); /* all that a cuff hears of a move */
        rig_run(rig, 30);
        rig->peak = 0;
        board_press(&rig->board, CUFF_BUTTON_START);
        rig_run_until(rig, CUFF_DEFLATING);
        assert_in_range(rig->peak, 177, 183);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_sensor_measures_the_arm_across_a_wrapping_counter),
        cmocka_unit_test(the_target_follows_category_and_last_systolic),
        cmocka_unit_test(it_inflates_again_once_for_a_high_systolic),
        cmocka_unit_test(a_hand_pumped_cuff_prompts_in_both_languages),
        cmocka_unit_test(a_checkup_names_its_patient_once),
        cmocka_unit_test(a_failed_checkup_keeps_what_it_found),
        cmocka_unit_test(pulse_and_temperature_come_between_measurements),
        cmocka_unit_test(status_comes_each_minute_and_on_a_low_battery),
        cmocka_unit_test(a_thin_node_streams_and_needs_its_link),
        cmocka_unit_test(unsafe_settings_are_refused),
        cmocka_unit_test(a_thin_node_inflates_again_too),
        cmocka_unit_test(a_scanned_attempt_that_fails_needs_a_new_scan),
        cmocka_unit_test(a_stopped_one_holds_even_the_schedule_for_two_minutes),
        cmocka_unit_test(a_scan_during_a_measurement_is_for_the_next),
        cmocka_unit_test(an_unscanned_retry_is_nobodys_until_a_scanned_attempt_succeeds),
        cmocka_unit_test(a_scan_that_is_refused_or_lost_in_a_restart_leaves_the_same_doubt),
        cmocka_unit_test(the_wearer_gets_nothing_routine_from_a_scanned_arm),
        cmocka_unit_test(a_scan_that_is_not_text_is_refused),
        cmocka_unit_test(the_last_patients_target_is_forgotten),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
