/* A simulated board with the real core on it, round a simulated arm: pump, valve, sensor, buttons,
 * flash, watchdog, and a hand for a cuff with no pump. No heap, no OS and no libm.
 *
 *     static struct board board;
 *     static uint8_t flash[CUFF_FLASH_SIZE];     // 0xFF throughout when new
 *     struct board_settings settings = board_defaults();
 *     board_start(&board, &settings, &hooks, flash);
 *     board_set_online(&board, true);
 *     for (;;)
 *         board_step(&board);                    // CUFF_STEP_MS of simulated time
 */
#pragma once

#include "firmware-client/core/cuff.h"
#include "proto/waveform/arm.h"

enum { BOARD_WATCHDOG_MS = 500 };

enum board_fault {
    BOARD_SOUND,
    BOARD_SENSOR_STUCK,
    BOARD_SENSOR_OPEN,  /* reads 0 */
    BOARD_SENSOR_SHORT, /* reads full scale */
    BOARD_LEAK,
    BOARD_VALVE_BLOCKED,
    BOARD_PUMP_DEAD,
    BOARD_PUMP_STUCK, /* runs until its supply is cut, which a wide-open valve does here */
    BOARD_HANG,       /* the core is not run; the watchdog's reset ends it */
};
enum { BOARD_FAULTS = BOARD_HANG + 1 };

struct board_settings {
    struct cuff_settings cuff;
    struct arm_settings arm;
    uint32_t clock_ms; /* the counter's first value */
    int battery;       /* percent */
    int spo2;          /* percent */
    int temp;          /* tenths of a degree */
};

/* The world beyond the board. All but `publish` may be NULL; port.h has the contracts. */
struct board_hooks {
    void *context;
    bool (*publish)(void *context, const char *leaf, const char *text, size_t size, bool retain);
    void (*display)(void *context, const char *top, const char *bottom);
    /* These bytes of the flash have just been written or erased. */
    void (*flash_changed)(void *context, uint32_t address, const uint8_t *bytes, size_t size);
    /* Give this when running faster than real time, or the cuff's calendar runs ahead too. */
    int64_t (*calendar_ms)(void *context);
};

struct board {
    struct cuff cuff; /* for cuff_scan(), cuff_state() and cuff_queued() */

    /* These may be changed between steps, as may `arm.settings`. */
    struct board_settings settings; /* battery, spo2 and temp take effect at once */
    struct arm arm;
    enum board_fault fault;
    /* If not 0, power fails in the flash operation of that number, counted from 1, when
     * `cut_percent` of its bytes are done. The next step starts the board again. */
    unsigned cut_at, cut_percent;

    /* These may be read. */
    float mmhg; /* the true pressure in the cuff */
    float valve;
    bool pump, light;
    unsigned beeps, blinks, resets, flash_operations;
    char top[CUFF_COLUMNS + 1], bottom[CUFF_COLUMNS + 1];
    uint32_t clock_ms;

    /* Private. */
    struct board_hooks hooks;
    uint8_t *flash;
    unsigned buttons;
    uint32_t fed_at, stroke_ms;
    int counts, pulse_counts;
    float below_pulses;
    bool online, powered;
};

/* An automatic adult cuff with an MPX5050 on 12 bits, on the arm of arm_defaults(). */
struct board_settings board_defaults(void);

/* `flash` is CUFF_FLASH_SIZE bytes that outlive the board, which must not move afterwards.
 * False if the core refuses the settings. */
bool board_start(struct board *board, const struct board_settings *settings,
                 const struct board_hooks *hooks, uint8_t *flash);

/* Moves the world on by CUFF_STEP_MS, and runs the core once. */
void board_step(struct board *board);

/* Holds the buttons (enum cuff_button) down until the core has seen them. */
void board_press(struct board *board, unsigned buttons);

/* As cuff_set_online() and cuff_receive(), but true to a hang, and the link outlasts a reset. */
void board_set_online(struct board *board, bool online);
void board_receive(struct board *board, const char *leaf, const char *text, size_t size,
                   bool retained);

/* A fault's word ("none", "sensor-stuck", "leak"), and the fault with a word, or -1. */
const char *board_fault_name(enum board_fault fault);
int board_fault_find(const char *name);

/* The board as the core sees it. */
struct cuff_port board_port(struct board *board);

/* Moves the air, the arm and the converters on by one step. */
void board_move_air(struct board *board);
