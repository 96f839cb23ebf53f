/* Which of a reading's values can be believed, and when it was measured. */
#pragma once

#include "daemon/ward/reading.h"

/* What a sent reading's `spoilt` may hold besides vitals. */
enum {
    SPOILT_UNIT = 1 << VITAL_COUNT,  /* the pressures are spoilt because their unit is unknown */
    SPOILT_FLAGS = 2 << VITAL_COUNT, /* it may have had flags that could not be read */
};

/* In the vital's steps, ends included. */
struct range {
    int least, most;
};

struct range vital_possible(enum vital vital);

/* Fills in the values, verdict and reasons of a zeroed `reading`, and what else the sender said. */
void reading_validate(struct reading *reading, const struct sent_reading *sent);

/* The instant that the sender named, or 0. A local time is taken in the station's zone. */
int64_t sent_instant(const struct sent_reading *sent, int64_t arrival);

/* Fills in the time, the clock that gave it, and the arrival. */
void reading_date(struct reading *reading, const struct sent_reading *sent, int64_t arrival);

/* Whether a `time` that a cuff took for now cannot be right, and whether it shows a right clock. */
bool clock_is_wrong(int64_t time, int64_t arrival);
bool clock_is_proved(int64_t time, int64_t arrival);
