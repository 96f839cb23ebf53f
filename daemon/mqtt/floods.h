/* Notices a sender that publishes far more than any cuff needs to. Nothing is held back from it.
 *
 * A sender is a topic less its last level. Only the busiest few are counted, by the method of Misra
 * and Gries, whose counts may be too low but never too high. So no quiet cuff is ever named. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "proto/topic.h"

enum { FLOOD_SUSPECTS = 4 };

/* Starts as zeros. */
struct floods {
    struct suspect {
        char sender[TOPIC_SIZE];
        size_t size;
        int messages; /* in this tick */
        int busy_ticks;
    } suspects[FLOOD_SUSPECTS];
};

void floods_count(struct floods *floods, const char *topic);

/* Call it each second. Logs the floods that begin and end, and returns how many there are. */
int floods_tick(struct floods *floods);
