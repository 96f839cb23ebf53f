/* The JSON that a cuff publishes. There is no heap, no printf and no floating point here, so the
 * same encoders serve a microcontroller. Each appends to a writer, whose `overflowed` tells whether
 * the message fitted. Strings are UTF-8; a NULL string and a time of 0 are left out. */
#pragma once

#include "proto/signal.h"
#include "proto/text/writer.h"
#include "proto/vital.h"

/* What a reading and a snippet both say about the measurement that they belong to. */
struct message_origin {
    const char *id;
    int64_t time; /* an instant, as in civil.h */
    bool has_age; /* for a cuff with no clock */
    uint32_t age_ms;
    const char *mrn;
    bool wants_receipt;
};

struct reading_message {
    struct message_origin origin;
    int32_t values[VITAL_COUNT]; /* in each vital's steps; zeros are left out... */
    unsigned zeros;              /* ...but for these vitals, as a monitor reports a failure */
    unsigned flags;              /* enum reading_flag */
    const char *error;           /* the code of a failed measurement */
};

/* A sample stands for sample * 10^scale_exponent + offset, in the signal's unit. */
struct snippet_message {
    struct message_origin origin;
    enum signal_kind signal;
    int rate;           /* Hz */
    int scale_exponent; /* -9 to 9 */
    int32_t offset;
    uint32_t index; /* of the first sample */
    const int16_t *samples;
    size_t count;
    bool last;
    bool derive; /* no reading will follow: the station is to compute it */
};

struct status_message {
    const char *state; /* "idle", "measuring", "off" or "lost" */
    bool has_battery;
    int battery;          /* percent */
    const char *category; /* "adult", "paediatric" or "neonatal" */
    int64_t time;
};

/* Room for any snippet of `count` samples whose id and mrn are within topic.h's limits and need no
 * escapes; with a count of 0, for any such reading or status. */
#define MESSAGE_SIZE(count) (512 + (sizeof "-32768," - 1) * (count))

void message_write_reading(struct writer *writer, const struct reading_message *reading);
void message_write_snippet(struct writer *writer, const struct snippet_message *snippet);
void message_write_status(struct writer *writer, const struct status_message *status);
