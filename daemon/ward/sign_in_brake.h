/* Slows the guessing of passwords. A name has a few free tries; then each makes the next wait twice
 * as long. Names that do not exist are treated alike, so that waiting gives none away. */
#pragma once

#include <stdint.h>

enum { BRAKE_SLOTS = 1024 };

/* Starts as {0}. Names are spread over the slots by a hash, and those that meet share their fate.
 */
struct sign_in_brake {
    struct {
        int tries;
        int64_t free_at;
    } slots[BRAKE_SLOTS];
};

/* Returns the milliseconds that `name` must still wait; or 0, and counts a try. `now` is steady. */
int64_t brake_try(struct sign_in_brake *brake, const char *name, int64_t now);

/* The try was good. */
void brake_release(struct sign_in_brake *brake, const char *name);
