/* The rig checks pressure, time inflated and rest at every step. */
#include "tests/unit/support/rig.h"

#include "firmware-client/sim/board.h"

#include <stdio.h>

enum kind { ADULT, NEONATE, BY_HAND, THIN, COARSE, KINDS };

static struct board_settings settings_of(enum kind kind)
{
    struct board_settings settings = board_defaults();
    settings.cuff.hand_pumped = kind == BY_HAND;
    settings.cuff.thin = kind == THIN;
    if (kind == COARSE)
        settings.cuff.sensor = cuff_sensor_preset(CUFF_MPX2050, 10, true);
    if (kind == NEONATE) {
        settings.cuff.category = CUFF_NEONATAL;
        settings.arm.sys = 70;
        settings.arm.dia = 40;
        settings.arm.pulse = 140;
    }
    return settings;
}

static struct rig *rig_in_state(enum kind kind, enum cuff_state state)
{
    struct board_settings settings = settings_of(kind);
    struct rig *rig = rig_start(&settings);
    if (state != CUFF_IDLE)
        board_press(&rig->board, state <= CUFF_SPO2 ? CUFF_BUTTON_CHECKUP : CUFF_BUTTON_START);
    rig_run_until(rig, state);
    if (state == CUFF_INFLATING || state == CUFF_DEFLATING)
        rig_run(rig, 3);
    return rig;
}

static void assert_safe(const struct rig *rig)
{
    assert_false(rig->board.pump);
    assert_true(rig->board.valve == 1);
}

static void every_fault_in_every_state_ends_safely(void **unused)
{
    (void)unused;
    for (enum kind kind = ADULT; kind < KINDS; kind++)
        for (enum cuff_state state = CUFF_IDLE; state <= CUFF_RELEASING; state++)
            for (int fault = BOARD_SOUND + 1; fault < BOARD_FAULTS; fault++) {
                struct rig *rig = rig_in_state(kind, state);
                rig->board.fault = (enum board_fault)fault;
                if (state == CUFF_IDLE)
                    board_press(&rig->board, CUFF_BUTTON_START);
                rig_run(rig, 1);
                rig_run_until(rig, CUFF_IDLE);
                assert_safe(rig);
                rig_run(rig, 5); /* a reset is idle at once, while the air is still leaving */
                if (rig->board.mmhg >= 5 && fault != BOARD_VALVE_BLOCKED)
                    fail_msg("air is left: kind %d, state %d, fault %d", kind, state, fault);
                assert_int_equal(rig->board.resets, fault == BOARD_HANG);
            }
}

static void air_trapped_at_zeroing_does_not_raise_the_limit(void **unused)
{
    (void)unused;
    struct rig *rig = rig_in_state(NEONATE, CUFF_IDLE);
    board_press(&rig->board, CUFF_BUTTON_START);
    for (int step = 0; cuff_state(&rig->board.cuff) != CUFF_INFLATING; step++) {
        assert_true(step < 10 * CUFF_RATE_HZ);
        rig->board.mmhg = 10;
        board_step(&rig->board);
    }
    rig->board.mmhg = 148;
    for (int step = 0; step < CUFF_RATE_HZ / 10; step++)
        board_step(&rig->board);
    assert_safe(rig);
}

static void stop_acts_within_a_step_in_every_state(void **unused)
{
    (void)unused;
    for (enum kind kind = ADULT; kind < KINDS; kind++)
        for (enum cuff_state state = CUFF_IDLE; state <= CUFF_RELEASING; state++) {
            struct rig *rig = rig_in_state(kind, state);
            board_press(&rig->board, CUFF_BUTTON_STOP | CUFF_BUTTON_START);
            for (int step = 0; step < 40 * CUFF_RATE_HZ; step++) {
                rig_step(rig);
                assert_safe(rig);
            }
            assert_int_equal(cuff_state(&rig->board.cuff), CUFF_IDLE);
        }
}

static void each_fault_is_named_in_good_time(void **unused)
{
    (void)unused;
    static const struct {
        enum board_fault fault;
        enum cuff_state state;
        int within_ms;
        const char *error;
    } cases[] = {
        {BOARD_SENSOR_OPEN, CUFF_INFLATING, 10, "sensor_range"},
        {BOARD_SENSOR_SHORT, CUFF_DEFLATING, 10, "sensor_range"},
        {BOARD_SENSOR_STUCK, CUFF_INFLATING, 1010, "sensor_stuck"},
        {BOARD_SENSOR_STUCK, CUFF_DEFLATING, 2010, "sensor_stuck"},
        {BOARD_LEAK, CUFF_INFLATING, 8000, "leak"},
        {BOARD_LEAK, CUFF_DEFLATING, 8000, "leak"},
        {BOARD_PUMP_DEAD, CUFF_INFLATING, 8000, "leak"},
        {BOARD_VALVE_BLOCKED, CUFF_DEFLATING, 10000, "valve_blocked"},
        {BOARD_PUMP_STUCK, CUFF_DEFLATING, 10000, "valve_blocked"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct rig *rig = rig_in_state(ADULT, cases[i].state);
        int64_t began = rig->ms;
        rig->board.fault = cases[i].fault;
        rig_run_until(rig, CUFF_RELEASING);
        assert_safe(rig);
        assert_in_range(rig->ms - began, 0, cases[i].within_ms);
        rig_run(rig, 15);
        assert_int_equal(rig_count(rig), 1);
        assert_string_equal(rig_text(rig_reading(rig, 0), "error"), cases[i].error);
    }
}

static void a_squeezed_cuff_trips_at_its_limit(void **unused)
{
    (void)unused;
    for (enum kind kind = ADULT; kind <= NEONATE; kind++) {
        struct rig *rig = rig_in_state(kind, CUFF_DEFLATING);
        rig->board.mmhg = kind == ADULT ? 299 : 149;
        rig_step(rig);
        assert_safe(rig);
        rig_run(rig, 1);
        assert_string_equal(rig_text(rig_reading(rig, 0), "error"), "overpressure");
    }
}

static void a_slow_cycle_is_ended_in_time(void **unused)
{
    (void)unused;
    for (enum kind kind = ADULT; kind <= NEONATE; kind++) {
        struct rig *rig = rig_in_state(kind, CUFF_INFLATING);
        rig->board.arm.settings.strength = 0;
        rig_run_until(rig, CUFF_DEFLATING);
        /* Just fast enough not to pass for a blocked valve. */
        for (float mmhg = rig->board.mmhg; rig_count(rig) == 0; rig_step(rig)) {
            mmhg -= 0.008f;
            if (rig->board.valve < 1)
                rig->board.mmhg = mmhg;
        }
        assert_string_equal(rig_text(rig_reading(rig, 0), "error"), "timeout");
        rig_run_until(rig, CUFF_IDLE);
    }
}

static void a_hang_ends_in_a_reset_and_a_rest(void **unused)
{
    (void)unused;
    struct rig *rig = rig_in_state(ADULT, CUFF_INFLATING);
    rig->board.fault = BOARD_HANG;
    for (int ms = 0; ms < BOARD_WATCHDOG_MS; ms += CUFF_STEP_MS)
        rig_step(rig);
    assert_safe(rig);
    rig_run(rig, 20);
    rig_give_receipt(rig, "sets-the-clock");
    assert_string_equal(rig_command(rig, MEASURE), "resting");
}

static uint32_t draw(uint32_t *seed, uint32_t below)
{
    *seed = *seed * 1664525 + 1013904223;
    return (*seed >> 8) % below;
}

static void send_mangled(struct rig *rig, uint32_t *seed)
{
    static const char bytes[] = "{}[]\":,\\-09eu \n\xFF";
    char text[200];
    size_t size = (size_t)snprintf(
        text, sizeof text,
        "{\"id\":\"m%u\",\"do\":\"%s\",\"interval_min\":1,\"ids\":[\"0-1-1\",[{}]],"
        "\"expires\":\"2999-01-01T00:00:00Z\"}",
        draw(seed, 1000), draw(seed, 2) ? "measure" : "schedule");
    for (uint32_t changes = draw(seed, 4); changes > 0; changes--)
        text[draw(seed, (uint32_t)size)] = bytes[draw(seed, sizeof bytes)];
    board_receive(&rig->board, draw(seed, 4) ? "command" : "receipt", text,
                  draw(seed, 4) ? size : draw(seed, (uint32_t)size), false);
}

static void meddle(struct rig *rig, uint32_t *seed)
{
    struct board *board = &rig->board;
    uint32_t choice = draw(seed, 200);
    if (choice < 2 && board->fault == BOARD_SOUND)
        board->fault = (enum board_fault)draw(seed, BOARD_FAULTS);
    else if (choice < 12 && cuff_state(&board->cuff) == CUFF_IDLE)
        board->fault = BOARD_SOUND;
    else if (choice == 12)
        board_press(board, draw(seed, 8));
    else if (choice == 13)
        rig_restart(rig);
    else if (choice < 20)
        board_set_online(board, draw(seed, 4) != 0);
    else if (choice < 80)
        rig_command(rig, MEASURE);
    else
        send_mangled(rig, seed);
}

static void random_runs_never_break_a_limit(void **unused)
{
    (void)unused;
    int results = 0;
    for (uint32_t run = 1; run <= 60; run++) {
        uint32_t seed = run * 2654435761u;
        struct board_settings settings = settings_of((enum kind)(run % KINDS));
        settings.clock_ms = UINT32_MAX - draw(&seed, 200000);
        settings.arm.seed = run;
        settings.arm.sys += (float)draw(&seed, 130);
        settings.arm.rhythm = (enum arm_rhythm)draw(&seed, 3);
        settings.arm.movement = (float)draw(&seed, 3) / 2;
        struct rig *rig = rig_start(&settings);
        for (int second = 0; second < 900; second++) {
            meddle(rig, &seed);
            rig_run(rig, 1);
        }
        for (int i = 0; i < rig_count(rig); i++)
            results += rig_number(rig_reading(rig, i), "sys") != 0;
    }
    assert_true(results > 30); /* or the runs never got far enough to prove anything */
}

/* Switches the cuff off and on, with no sign of a reset, and tries its button. */
static bool starts_at_once(struct rig *rig, bool has_flash)
{
    struct cuff_port port = board_port(&rig->board);
    if (!has_flash)
        port.flash_read = NULL;
    rig->board.mmhg = 0;
    board_move_air(&rig->board);
    assert_true(cuff_start(&rig->board.cuff, &rig->board.settings.cuff, &port));
    board_set_online(&rig->board, true);
    board_press(&rig->board, CUFF_BUTTON_START);
    rig_step(rig);
    return cuff_state(&rig->board.cuff) != CUFF_IDLE;
}

static void a_power_cycle_does_not_skip_the_rest(void **unused)
{
    (void)unused;
    assert_false(starts_at_once(rig_in_state(ADULT, CUFF_INFLATING), true));
    assert_false(starts_at_once(rig_in_state(THIN, CUFF_IDLE), false));
    struct rig *rig = rig_start(NULL);
    rig_measure(rig, CUFF_BUTTON_START);
    assert_false(starts_at_once(rig, true));
    assert_false(starts_at_once(rig, true));
    rig_run(rig, 36);
    assert_true(starts_at_once(rig, true));
}

static void air_that_a_release_left_is_not_taken_for_drift(void **unused)
{
    (void)unused;
    struct rig *rig = rig_in_state(ADULT, CUFF_RELEASING);
    rig->board.fault = BOARD_VALVE_BLOCKED;
    rig->board.mmhg = 10;
    rig_run(rig, 60);
    assert_string_equal(rig_command(rig, MEASURE), "fault");
    rig->board.fault = BOARD_SOUND;
    rig_run(rig, 40);
    assert_string_equal(rig_command(rig, MEASURE), "taken");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_fault_in_every_state_ends_safely),
        cmocka_unit_test(stop_acts_within_a_step_in_every_state),
        cmocka_unit_test(each_fault_is_named_in_good_time),
        cmocka_unit_test(a_squeezed_cuff_trips_at_its_limit),
        cmocka_unit_test(a_slow_cycle_is_ended_in_time),
        cmocka_unit_test(air_trapped_at_zeroing_does_not_raise_the_limit),
        cmocka_unit_test(a_hang_ends_in_a_reset_and_a_rest),
        cmocka_unit_test(random_runs_never_break_a_limit),
        cmocka_unit_test(a_power_cycle_does_not_skip_the_rest),
        cmocka_unit_test(air_that_a_release_left_is_not_taken_for_drift),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
