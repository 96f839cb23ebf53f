#include "daemon/station/timing.h"

#include "daemon/base/log.h"
#include "daemon/store/readings.h"

/* After a restart, a move this long before the stop may count as made while nothing was heard. */
#define SAVED_EVERY (30 * SECOND_MS)
/* A move that was made in full hearing must not count so, and the next markers show that it was. */
#define SAVED_AFTER_MOVE (3 * SECOND_MS)

void timing_start(struct timing *timing, struct clock *clock, struct store *store)
{
    int64_t reached = store_fact(store, "queue_reached"), skew = store_fact(store, "clock_skew");
    clock_start(clock, skew);
    /* A clock that was set back while the station was stopped then shows as a step like any other.
     */
    if (clock_now(clock).steady < reached)
        clock_start(clock, skew - (reached - clock_now(clock).steady));
    struct moment now = clock_now(clock);
    *timing = (struct timing){
        .progress.reached = reached && reached < now.steady ? reached : now.steady,
        .steps = {.skew = skew,
                  .least_skew = store_fact(store, "clock_least_skew"),
                  .most_skew = store_fact(store, "clock_most_skew"),
                  .last = store_fact(store, "clock_stepped")},
    };
    if (reached)
        progress_stall(&timing->progress, now.steady);
}

void timing_note(struct timing *timing, struct moment now)
{
    progress_check(&timing->progress, now.steady);
    int64_t step = steps_note(&timing->steps, now);
    if (step)
        log_warning("the machine's clock has jumped by %ld s", step / SECOND_MS);
}

/* The skew is what lets timers carry on rightly after a restart. */
static void steps_save(const struct clock_steps *steps, struct store *store)
{
    if (store_fact(store, "clock_stepped") == steps->last)
        return;
    store_fact_set(store, "clock_skew", steps->skew);
    store_fact_set(store, "clock_least_skew", steps->least_skew);
    store_fact_set(store, "clock_most_skew", steps->most_skew);
    store_fact_set(store, "clock_stepped_reading", store_reading_last_id(store));
    store_fact_set(store, "clock_stepped", steps->last);
}

int64_t timing_last_by_old_clock(const struct timing *timing, struct store *store,
                                 struct moment now)
{
    steps_save(&timing->steps, store);
    return steps_blur(&timing->steps, now) ? store_fact(store, "clock_stepped_reading") : 0;
}

void timing_save(const struct timing *timing, struct store *store)
{
    const struct queue_progress *progress = &timing->progress;
    steps_save(&timing->steps, store);
    bool stalled = progress_is_stalled(progress);
    int64_t reached = stalled ? progress->stall_start : progress->reached;
    int64_t behind = reached - store_fact(store, "queue_reached");
    if (behind >= SAVED_EVERY || (behind > 0 && reached < timing->moved + SAVED_AFTER_MOVE))
        store_fact_set(store, "queue_reached", reached);
}
