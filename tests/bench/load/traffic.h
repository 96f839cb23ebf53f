/* The simulated hospital that the benchmarks share, and what its cuffs measure.
 *
 * Cuff N is the device "cN", on the patient whose id is N + 1, in ward N / WARD_BEDS. A cuff's
 * readings are numbered, and their values follow from the two numbers alone. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "daemon/base/buffer.h"

enum { WARD_BEDS = 40, TRAFFIC_DEVICE_SIZE = 24 };

void traffic_device(char device[TRAFFIC_DEVICE_SIZE], long cuff);

/* True of about 1 reading in 50, at random but never twice in a row. All others are safe, so each
 * breach makes a pressure alarm active and the next reading clears it. */
bool traffic_is_breach(long cuff, long number);

/* Appends the reading as JSON. `time` is in Unix milliseconds. */
void traffic_add(struct buffer *text, long cuff, long number, int64_t time, bool receipt);
