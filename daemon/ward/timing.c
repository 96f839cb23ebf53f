#include "daemon/ward/timing.h"

#include <assert.h>
#include <stdlib.h>

/* Markers come each second, and no cuff changes arms in three. */
#define STALLED_AFTER (3 * SECOND_MS)
#define STEP_LEAST SECOND_MS
/* As long as a cuff can keep its readings. */
#define STEP_MATTERS_FOR DAY_MS

bool progress_is_stalled(const struct queue_progress *progress)
{
    return progress->stall_start && !progress->stall_end;
}

void progress_stall(struct queue_progress *progress, int64_t now)
{
    if (!progress_is_stalled(progress))
        progress->stall_start = progress->reached;
    progress->stall_noticed = now;
    progress->stall_end = 0;
}

void progress_check(struct queue_progress *progress, int64_t now)
{
    if (now - progress->reached > STALLED_AFTER && !progress_is_stalled(progress))
        progress_stall(progress, now);
}

void progress_mark(struct queue_progress *progress, int64_t sent, int64_t now)
{
    progress_check(progress, now);
    if (sent > progress->reached)
        progress->reached = sent;
    if (progress_is_stalled(progress) && progress->reached >= progress->stall_noticed &&
        now - progress->reached <= STALLED_AFTER)
        progress->stall_end = now;
}

int64_t steps_note(struct clock_steps *steps, struct moment now)
{
    int64_t step = now.wall - now.steady - steps->skew;
    if (llabs(step) < STEP_LEAST)
        return 0;
    if (now.steady - steps->last > STEP_MATTERS_FOR)
        steps->least_skew = steps->most_skew = steps->skew;
    steps->skew += step;
    if (steps->skew < steps->least_skew)
        steps->least_skew = steps->skew;
    if (steps->skew > steps->most_skew)
        steps->most_skew = steps->skew;
    assert(steps->least_skew < steps->most_skew);
    steps->last = now.steady;
    return step;
}

int64_t steps_blur(const struct clock_steps *steps, struct moment now)
{
    return now.steady - steps->last <= STEP_MATTERS_FOR ? steps->most_skew - steps->least_skew : 0;
}
