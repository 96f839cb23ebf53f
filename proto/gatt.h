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
};

/* Returns NULL, or why the bytes are not a measurement. A field whose place is in doubt is left
 * out. */
const char *gatt_decode(const uint8_t *bytes, size_t size, struct gatt_measurement *measurement);
