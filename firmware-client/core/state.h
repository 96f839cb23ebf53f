/* The core's private state, here only so that a port can give it memory. Moments are in
 * milliseconds of uptime, which is 64 bits wide and so never wraps. */
#pragma once

#include "firmware-client/core/port.h"
#include "proto/topic.h"
#include "proto/waveform/nibp.h"
#include "proto/waveform/strip.h"

enum {
    CUFF_RATE_HZ = 1000 / CUFF_STEP_MS,
    CUFF_SNIPPET_SAMPLES = 50,
    CUFF_SLOT_SIZE = 128,
    CUFF_QUEUE_START = 2 * CUFF_SECTOR_SIZE, /* the journal comes before it */
    CUFF_FLASH_SLOTS = (CUFF_FLASH_SIZE - CUFF_QUEUE_START) / CUFF_SLOT_SIZE,
    CUFF_SPARE_SLOTS = 4, /* in RAM, for when the flash is full */
    CUFF_SLOTS = CUFF_FLASH_SLOTS + CUFF_SPARE_SLOTS,
    CUFF_COMMANDS_KEPT = 16,
};

/* Why a measurement ended without a result, beyond enum nibp_error. Stored in flash. */
enum cuff_fault {
    CUFF_NO_FAULT,
    CUFF_OVERPRESSURE = 16,
    CUFF_TIMEOUT,
    CUFF_SENSOR_STUCK,
    CUFF_SENSOR_RANGE,
    CUFF_LEAK,
    CUFF_VALVE_BLOCKED,
    CUFF_OFFLINE,
    CUFF_STOPPED,
};

/* A reading's id, and its place in the order of time. */
struct cuff_key {
    uint32_t nonce, boot, number;
};

/* A reading, as it lies in flash. */
struct cuff_record {
    struct cuff_key key;
    uint32_t check; /* of the record, with this zero */
    int64_t time;   /* 0 if it was not known */
    int64_t uptime;
    int16_t values[VITAL_ORIGINAL_COUNT]; /* a further vital needs a new layout */
    uint8_t flags;
    uint8_t error; /* enum nibp_error or enum cuff_fault */
    char mrn[MRN_MAX + 8];
};

struct cuff_queue {
    uint8_t pending[(CUFF_SLOTS + 7) / 8], unsent[(CUFF_SLOTS + 7) / 8]; /* a bit a slot */
    struct cuff_record spare[CUFF_SPARE_SLOTS];
    unsigned head, count, dropped;
    int64_t forget_at; /* when `dropped` has been told for long enough, or 0 */
    bool full, may_have_room;
};

/* What a restart must know, as it lies in flash. */
struct cuff_facts {
    uint32_t boot;
    int16_t interval_min;
    uint8_t dropped; /* with those that are only in RAM; 255 stands for more */
    uint8_t owes;    /* of enum cuff_debt */
};

enum cuff_debt { CUFF_OWES_REST = 1, CUFF_OWES_SCAN = 2 };

struct cuff_journal {
    uint32_t serial, boot, next_address;
    int interval_min; /* as the station set it, or -1 */
    struct cuff_facts kept;
};

struct cuff_scan {
    char mrn[MRN_MAX + 1];
    bool in_doubt;                  /* the arm may not be the wearer's */
    bool is_unused;                 /* no attempt has begun since the last scan */
    bool names_attempt, has_failed; /* of the latest attempt, and the latest that was named */
    int64_t lapses_at, lingers_until;
};

struct cuff_gauge {
    int counts, pulse_counts;
    float zero, mmhg, smooth;
    float below_pulses; /* what the second channel's filter takes away */
    int64_t changed_at;
};

struct cuff_cycle {
    struct cuff_record record;
    int64_t entered_at, inflated_at, rested_at, window_at, steered_at;
    float target, window_mmhg, steered_mmhg, valve_gain, zero_sum;
    int zero_count, last_sys;
    bool retried;
    bool holds_air; /* since its last release, though it may be too little to tell from drift */
};

struct cuff_stream {
    int16_t samples[CUFF_SNIPPET_SAMPLES];
    enum signal_kind signal;
    uint32_t index, count;
};

struct cuff_link {
    bool online, status_due;
    int64_t online_at, send_at, retry_at, status_at;
    struct cuff_key newest; /* the latest reading, and a moment before it was first sent */
    int64_t newest_at;
    int32_t retry_ms;
    uint32_t status_mark;
    uint32_t commands[CUFF_COMMANDS_KEPT], command_count; /* hashes of the latest ids */
    char text[CUFF_MESSAGE_SIZE];
};

struct cuff_panel {
    char lines[2][CUFF_COLUMNS + 1];
    unsigned buttons;
    int battery;
    int16_t sys, dia, pulse;
    uint8_t error;
    int64_t draw_at, dark_at;
};

struct cuff {
    struct cuff_settings settings;
    struct cuff_port port;
    enum cuff_state state;
    uint32_t clock, numbers;
    int64_t now, sampled_at, measure_at, vitals_at;
    int64_t epoch; /* the instant at which uptime was 0, or 0 if unknown */
    bool taking_vitals;
    struct cuff_scan scan;
    struct cuff_gauge gauge;
    struct cuff_cycle cycle;
    struct cuff_stream stream;
    struct cuff_queue queue;
    struct cuff_journal journal;
    struct cuff_link link;
    struct cuff_panel panel;
    union {
        struct nibp nibp;
        struct strip strip;
    };
};
