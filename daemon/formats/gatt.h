/* The Bluetooth Blood Pressure Measurement, characteristic 0x2A35. */
#pragma once

#include <stddef.h>

#include "proto/civil.h"

/* A value that the cuff did not give, or marked as not a number, is 0. */
struct gatt_measurement {
    double sys, dia, map, pulse;
    bool kilopascals;
    bool has_time;
    struct civil time; /* by the cuff's clock, which may never have been set: see civil_valid() */
    unsigned flags;    /* of enum reading_flag */
    int user;          /* one more than the cuff's number for them, or 0 */
    bool pulse_lost, user_lost, flags_lost; /* promised, but the bytes end before them */
};

/* Returns NULL, or why the bytes are not a measurement. Bytes after the last field are ignored, and
 * a time that is cut off is all zeros. */
const char *gatt_decode(const uint8_t *bytes, size_t size, struct gatt_measurement *measurement);
