/* What the station knows of its own sense of time: whether messages have waited in the broker, and
 * whether its clock has been set. Either blurs when a reading was measured. */
#pragma once

#include <stdbool.h>

#include "daemon/base/clock.h"

/* The station sends itself a dated marker each second, through the same queue as the readings.
 * When one comes back, all that was sent before it has come too. Times are steady. */
struct queue_progress {
    int64_t reached; /* when the last marker to come back was sent */

    /* The last spell in which messages waited. `stall_end` is 0 while it lasts. */
    int64_t stall_start, stall_noticed, stall_end;
};

/* Notes that messages are waiting, as they are while the station is stopped or has no link. */
void progress_stall(struct queue_progress *progress, int64_t now);

/* Notes a stall if the markers are overdue. */
void progress_check(struct queue_progress *progress, int64_t now);

/* Takes in a marker that has come back. */
void progress_mark(struct queue_progress *progress, int64_t sent, int64_t now);

bool progress_is_stalled(const struct queue_progress *progress);

/* The steps of the station's own clock in the last day. A skew is wall time less steady time. */
struct clock_steps {
    int64_t skew;
    int64_t least_skew, most_skew;
    int64_t last; /* steady: when it last stepped, or 0 */
};

/* Takes in the present. Returns the step that the clock has just made, or 0. */
int64_t steps_note(struct clock_steps *steps, struct moment now);

/* By how much two times may disagree because of them. */
int64_t steps_blur(const struct clock_steps *steps, struct moment now);
