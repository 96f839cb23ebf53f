/* What a board tells the core, and does for it. Include firmware-client/core/cuff.h. */
#pragma once

#include "proto/signal.h"
#include "proto/vital.h"
#include "proto/waveform/nibp/types.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    CUFF_STEP_MS = 10,
    CUFF_COLUMNS = 16,
    CUFF_MESSAGE_SIZE = 1024, /* no published message is this long */
    CUFF_SECTOR_SIZE = 4096,
    CUFF_FLASH_SIZE = 14 * CUFF_SECTOR_SIZE,
};

enum cuff_state {
    CUFF_IDLE,
    CUFF_ECG,  /* a check-up's first part */
    CUFF_SPO2, /* and its second */
    CUFF_ZEROING,
    CUFF_INFLATING,
    CUFF_DEFLATING,
    CUFF_RELEASING,
};

enum cuff_language { CUFF_ENGLISH, CUFF_FRENCH };
enum cuff_button { CUFF_BUTTON_START = 1, CUFF_BUTTON_STOP = 2, CUFF_BUTTON_CHECKUP = 4 };

enum cuff_preset {
    CUFF_MPX5050,
    CUFF_MPX5700, /* amplified 12 times, with no pressure at 5% of the range */
    CUFF_MPX2050, /* amplified 200 times, with no pressure at 10% of the range */
};

struct cuff_sensor {
    int full_scale; /* the converter's greatest count */
    float zero;     /* the usual count with no pressure; measured anew before each inflation */
    float mmhg_per_count;
    float pulse_mmhg_per_count; /* of the second channel; 0 if there is none */
    float pulse_seconds;        /* the time constant of its high-pass filter */
};

/* All but the sensor may be left zero. */
struct cuff_settings {
    struct cuff_sensor sensor;
    enum cuff_category category;
    enum cuff_language language;
    enum nibp_method method;
    bool hand_pumped; /* not for a neonate */
    bool thin;        /* stream samples for the station to analyse, and queue nothing */
    int first_target; /* mmHg, 60 to 280 (130 for a neonate); 0 for the category's own */
    int interval_min; /* the schedule, up to 1,440, until the station sets one */
    int vitals_s;     /* pulse and temperature this often between measurements; 15 to 86,400 */
    uint32_t nonce;   /* random at each start: keeps ids apart even if the flash is replaced */
    bool was_reset;   /* by the watchdog or a brown-out, so the arm rests first */
};

/* No function may block. Those marked optional may be NULL. */
struct cuff_port {
    void *context;

    uint32_t (*clock_ms)(void *context); /* from any moment; it may wrap */
    /* Optional: ms since 1970, or 0 if unknown. Without it, the time comes from the station. */
    int64_t (*calendar_ms)(void *context);
    void (*feed_watchdog)(void *context);

    int (*pressure)(void *context);              /* converter counts */
    int (*pulses)(void *context);                /* the second channel's, if the sensor has one */
    void (*pump)(void *context, bool on);        /* optional on a hand-pumped cuff */
    void (*valve)(void *context, float opening); /* 0 is shut, 1 wide open; optional likewise */

    /* All optional. */
    unsigned (*buttons)(void *context); /* those held down, debounced: enum cuff_button */
    void (*display)(void *context, const char *top, const char *bottom); /* ASCII, on a change */
    void (*beep)(void *context);
    void (*light)(void *context, bool on);
    int (*battery)(void *context);                           /* percent */
    float (*signal)(void *context, enum signal_kind signal); /* ECG in mV, or PPG */
    int (*vital)(void *context, enum vital vital); /* SpO2 or temperature in its steps, or 0 */

    /* NOR flash of CUFF_FLASH_SIZE bytes: erasing sets a sector to 0xFF, and writing clears bits.
     * The core reads back what it writes, and erases only with the pump off and the valve open.
     * Optional on a thin node, which without it rests after every start. */
    void (*flash_read)(void *context, uint32_t address, void *bytes, size_t size);
    void (*flash_write)(void *context, uint32_t address, const void *bytes, size_t size);
    void (*flash_erase)(void *context, uint32_t address);

    /* Sends `text`, which ends in NUL, to cuff/DEVICE/`leaf`: "reading", "waveform" or "status".
     * False if there is no room for it now. */
    bool (*publish)(void *context, const char *leaf, const char *text, size_t size, bool retain);
};
