/* What cuffs send, read as leniently as is safe; and the receipts that they get back. */
#pragma once

#include "daemon/formats/json_writer.h"
#include "daemon/formats/readings.h"
#include "daemon/ward/cuffs.h"

/* Splits a message into its readings, and returns how many. Where the message as a whole is of no
 * use, it returns 0 and says why. */
size_t readings_split(struct span message, struct span readings[MESSAGE_READINGS_MAX],
                      struct problem *problem);

/* One reading: a JSON object, or the plain text 120/80. Anything else leaves a fault in `sent`. */
void reading_decode(struct span text, struct sent_reading *sent);

/* A time without a zone is taken in the station's, nearest to `arrival`. */
bool status_decode(struct span text, int64_t arrival, struct cuff_status *status,
                   struct problem *problem);

/* Starts as {0}. */
struct receipt {
    struct json json;
    bool wanted;
};

/* Adds the reading's id, if it asked for a receipt. */
void receipt_add(struct receipt *receipt, const struct sent_reading *sent);

/* Completes the text of a receipt that is wanted. */
void receipt_finish(struct receipt *receipt, int64_t now);
