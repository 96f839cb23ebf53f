/* Once the power has failed, the core runs on to the end of its step, but to no effect. */
#include "firmware-client/sim/parts.h"
#include "proto/text/writer.h"

#include <string.h>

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
