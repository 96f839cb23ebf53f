#include "firmware-client/sim/parts.h"

#include <string.h>

static const char *const fault_names[BOARD_FAULTS] = {
    "none",          "sensor-stuck", "sensor-open", "sensor-short", "leak",
    "valve-blocked", "pump-dead",    "pump-stuck",  "hang",
};

const char *board_fault_name(enum board_fault fault)
{
    return fault_names[fault];
}

int board_fault_find(const char *name)
{
    for (int fault = 0; fault < BOARD_FAULTS; fault++)
        if (strcmp(name, fault_names[fault]) == 0)
            return fault;
    return -1;
}

struct board_settings board_defaults(void)
{
    return (struct board_settings){
        .cuff = {.sensor = cuff_sensor_preset(CUFF_MPX5050, 12, false)},
        .arm = arm_defaults(),
        .battery = 90,
        .spo2 = 97,
        .temp = 368,
    };
}

static bool boot(struct board *board, bool was_reset)
{
    struct cuff_settings settings = board->settings.cuff;
    struct cuff_port port = board_port(board);
    settings.was_reset |= was_reset;
    board->resets += was_reset;
    board->powered = true;
    board->light = false;
    board->buttons = 0;
    board->fed_at = board->clock_ms;
    if (!cuff_start(&board->cuff, &settings, &port))
        return false;
    cuff_set_online(&board->cuff, board->online);
    return true;
}

bool board_start(struct board *board, const struct board_settings *settings,
                 const struct board_hooks *hooks, uint8_t *flash)
{
    memset(board, 0, sizeof *board);
    board->settings = *settings;
    board->hooks = *hooks;
    board->flash = flash;
    board->clock_ms = settings->clock_ms;
    if (!(settings->cuff.sensor.mmhg_per_count > 0))
        return false;
    arm_start(&board->arm, &settings->arm);
    board_move_air(board);
    return boot(board, false);
}

static bool is_running(const struct board *board)
{
    return board->powered && board->fault != BOARD_HANG;
}

void board_step(struct board *board)
{
    board->clock_ms += CUFF_STEP_MS;
    board_move_air(board);
    if (!board->powered || board->clock_ms - board->fed_at >= BOARD_WATCHDOG_MS) {
        if (board->fault == BOARD_HANG)
            board->fault = BOARD_SOUND;
        boot(board, true);
    } else if (is_running(board)) {
        cuff_step(&board->cuff);
    }
}

void board_press(struct board *board, unsigned buttons)
{
    board->buttons |= buttons;
}

void board_set_online(struct board *board, bool online)
{
    board->online = online;
    if (is_running(board))
        cuff_set_online(&board->cuff, online);
}

void board_receive(struct board *board, const char *leaf, const char *text, size_t size,
                   bool retained)
{
    if (is_running(board))
        cuff_receive(&board->cuff, leaf, text, size, retained);
}
