/* A simulated board: its air and converters, its port for the core, and the running of both. */
#include "firmware-client/sim/board.h"

#include "proto/text/writer.h"
#include <string.h>

#define STEP_SECONDS (CUFF_STEP_MS / 1000.0f)
#define PUMP_MMHG_S 18.0f
#define PUMP_STALL_MMHG 600.0f
#define HAND_MMHG_S 28.0f /* while it squeezes, which is half of the time */
/* The share of the pressure that each way out lets go in a second. */
#define VALVE_FLOW 0.9f
#define LEAK_FLOW 0.6f
#define SEEPAGE 0.0005f
#define BLEED_FLOW 0.012f
#define BLEED_MMHG_S 1.6f
#define ZERO_DRIFT_MMHG 2.0f /* so that a core which took no zero would be wrong */

enum { STROKE_MS = 1000 };

/* The patient does as the display says, a stroke a second. */
static float hand_inflow(struct board *board)
{
    if (!board->powered || cuff_state(&board->cuff) != CUFF_INFLATING) {
        board->stroke_ms = 0;
        return 0;
    }
    board->stroke_ms = (board->stroke_ms + CUFF_STEP_MS) % STROKE_MS;
    return board->stroke_ms >= STROKE_MS / 2 ? HAND_MMHG_S : 0;
}

static float inflow(struct board *board)
{
    if (board->fault == BOARD_PUMP_DEAD)
        return 0;
    if (board->settings.cuff.hand_pumped)
        return hand_inflow(board);
    bool runs = board->pump || (board->fault == BOARD_PUMP_STUCK && board->valve < 1);
    return runs ? PUMP_MMHG_S * (1 - board->mmhg / PUMP_STALL_MMHG) : 0;
}

static float outflow(const struct board *board)
{
    float flow = board->mmhg * (board->fault == BOARD_LEAK ? LEAK_FLOW : SEEPAGE);
    if (board->fault == BOARD_VALVE_BLOCKED)
        return flow;
    if (board->settings.cuff.hand_pumped)
        flow += BLEED_MMHG_S + board->mmhg * BLEED_FLOW;
    return flow + board->mmhg * board->valve * VALVE_FLOW;
}

static int convert(float counts, int full_scale)
{
    if (counts < 0)
        return 0;
    return counts > (float)full_scale ? full_scale : (int)(counts + 0.5f);
}

void board_move_air(struct board *board)
{
    const struct cuff_sensor *sensor = &board->settings.cuff.sensor;
    board->mmhg += (inflow(board) - outflow(board)) * STEP_SECONDS;
    if (board->mmhg < 0.001f)
        board->mmhg = 0;
    float sensed = arm_step(&board->arm, STEP_SECONDS, board->mmhg) + ZERO_DRIFT_MMHG;
    if (board->fault == BOARD_SENSOR_STUCK)
        return;
    board->counts = convert(sensor->zero + sensed / sensor->mmhg_per_count, sensor->full_scale);
    if (board->fault == BOARD_SENSOR_OPEN)
        board->counts = 0;
    if (board->fault == BOARD_SENSOR_SHORT)
        board->counts = sensor->full_scale;
    if (sensor->pulse_mmhg_per_count == 0)
        return;
    board->below_pulses += (sensed - board->below_pulses) * STEP_SECONDS / sensor->pulse_seconds;
    float pulses = (sensed - board->below_pulses) / sensor->pulse_mmhg_per_count;
    board->pulse_counts = convert((float)sensor->full_scale / 2 + pulses, sensor->full_scale);
}

/* Once the power has failed, the core runs on to the end of its step, but to no effect. */

static uint32_t clock_ms(void *context)
{
    return ((struct board *)context)->clock_ms;
}

static int64_t calendar_ms(void *context)
{
    const struct board_hooks *hooks = &((struct board *)context)->hooks;
    return hooks->calendar_ms ? hooks->calendar_ms(hooks->context) : 0;
}

static void feed_watchdog(void *context)
{
    struct board *board = context;
    board->fed_at = board->clock_ms;
}

static int pressure(void *context)
{
    return ((struct board *)context)->counts;
}

static int pulses(void *context)
{
    return ((struct board *)context)->pulse_counts;
}

static void pump(void *context, bool on)
{
    struct board *board = context;
    board->pump = on && board->powered;
}

static void valve(void *context, float opening)
{
    struct board *board = context;
    board->valve = board->powered ? opening : 1;
}

static unsigned buttons(void *context)
{
    struct board *board = context;
    unsigned held = board->buttons;
    board->buttons = 0;
    return held;
}

static void display(void *context, const char *top, const char *bottom)
{
    struct board *board = context;
    struct writer line = writer_start(board->top, sizeof board->top);
    writer_text(&line, top);
    line = writer_start(board->bottom, sizeof board->bottom);
    writer_text(&line, bottom);
    if (board->hooks.display)
        board->hooks.display(board->hooks.context, top, bottom);
}

static void beep(void *context)
{
    ((struct board *)context)->beeps++;
}

static void light(void *context, bool on)
{
    struct board *board = context;
    board->blinks += on;
    board->light = on;
}

static int battery(void *context)
{
    return ((struct board *)context)->settings.battery;
}

static float read_signal(void *context, enum signal_kind kind)
{
    const struct arm *arm = &((struct board *)context)->arm;
    return kind == SIGNAL_ECG ? arm_ecg(arm) : arm_ppg(arm);
}

static int read_vital(void *context, enum vital vital)
{
    const struct board *board = context;
    if (vital == VITAL_TEMP)
        return board->settings.temp;
    /* Below an inflated cuff, an oximeter reads falsely low. */
    return board->mmhg > 20 ? board->settings.spo2 * 3 / 4 : board->settings.spo2;
}

static void flash_read(void *context, uint32_t address, void *bytes, size_t size)
{
    memcpy(bytes, ((struct board *)context)->flash + address, size);
}

/* Writes `bytes`, or erases if that is NULL. The byte at which power fails is half done. */
static void flash_change(struct board *board, uint32_t address, const uint8_t *bytes, size_t size)
{
    if (!board->powered)
        return;
    uint8_t *cells = board->flash + address;
    size_t done = size;
    if (++board->flash_operations == board->cut_at) {
        board->powered = false;
        done = size * board->cut_percent / 100;
    }
    for (size_t i = 0; i < size && i <= done; i++) {
        uint8_t reached = i < done ? 0xFF : 0x55;
        cells[i] = (uint8_t)(bytes ? cells[i] & (bytes[i] | ~reached) : cells[i] | reached);
    }
    if (board->hooks.flash_changed)
        board->hooks.flash_changed(board->hooks.context, address, cells, size);
}

static void flash_write(void *context, uint32_t address, const void *bytes, size_t size)
{
    flash_change(context, address, bytes, size);
}

static void flash_erase(void *context, uint32_t address)
{
    flash_change(context, address, NULL, CUFF_SECTOR_SIZE);
}

static bool publish(void *context, const char *leaf, const char *text, size_t size, bool retain)
{
    struct board *board = context;
    return board->powered && board->hooks.publish(board->hooks.context, leaf, text, size, retain);
}

struct cuff_port board_port(struct board *board)
{
    return (struct cuff_port){
        .context = board,
        .clock_ms = clock_ms,
        .calendar_ms = calendar_ms,
        .feed_watchdog = feed_watchdog,
        .pressure = pressure,
        .pulses = pulses,
        .pump = pump,
        .valve = valve,
        .buttons = buttons,
        .display = display,
        .beep = beep,
        .light = light,
        .battery = battery,
        .signal = read_signal,
        .vital = read_vital,
        .flash_read = flash_read,
        .flash_write = flash_write,
        .flash_erase = flash_erase,
        .publish = publish,
    };
}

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
