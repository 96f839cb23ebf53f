/* Readings from a file, on their way to a patient's record. They are validated as a cuff's are, but
 * keep their dates however old. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/ward/observations.h"

enum { HISTORY_READINGS_MAX = 1000000, HISTORY_REFUSALS_MAX = 1000 };

/* Starts as {0}. */
struct history {
    struct past_reading *readings; /* once finished: oldest first, and no two alike */
    size_t count, capacity;
    struct buffer authors; /* of its sets of observations, each ending in a NUL */

    struct refusal {
        size_t line;
        char reason[200];
    } * refusals; /* the first HISTORY_REFUSALS_MAX of those `rejected` */
    size_t refusal_count, refusal_capacity;

    size_t imported, duplicates, rejected;
    size_t skipped; /* rows that hold no reading */
};

/* Keeps the reading, whose time is an instant, or notes why not. False if there is no more room. */
bool history_add(struct history *history, const struct sent_reading *sent, bool suspect,
                 const char *by, size_t line, int64_t now);

/* Sorts the readings, and counts and drops those that are there twice. */
void history_finish(struct history *history);

/* One of them in full, but for its patient and its arrival. */
void history_reading(const struct history *history, size_t index, struct reading *reading);

/* Who entered it ("" if that is not known) where it is a set of observations; else NULL. */
const char *history_observed(const struct history *history, size_t index,
                             int observed[OBSERVATION_COUNT]);

void history_free(struct history *history);
