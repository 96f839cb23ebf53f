/* Runs chores in short steps, when the loop has nothing else to do. */
#include "daemon/service/chores.h"

#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/timer.h"
#include "daemon/station/tick.h"
#include "daemon/store/store.h"

/* Each step is followed by a rest several times as long, so that chores never fill a processor. */
enum { REST_TIMES = 5, REST_LEAST_MS = 10 };

/* So many readings in one commit are a flood, and the gap before its next batch is not quiet. */
enum { FLOOD_READINGS = 100, FLOOD_LULL_MS = 50 };

struct chores {
    struct station *station;
    struct timer *step, *fold;
    int64_t flood_ends; /* steady */
};

static void on_quiet(void *context)
{
    struct chores *chores = context;
    int64_t began = clock_now(chores->station->clock).steady;
    bool more = station_chores_step(chores->station);
    int64_t taken = clock_now(chores->station->clock).steady - began;
    timer_within(chores->step, more ? REST_LEAST_MS + REST_TIMES * taken : TICK_EVERY);
}

/* This waits out a flood but no other work, or a long export would end in one long pause. */
static void on_long_log(void *context)
{
    struct chores *chores = context;
    if (store_log_is_long(chores->station->store) && !*chores->station->storage_fault)
        store_log_fold(chores->station->store);
}

static void on_events(void *context, const struct event_batch *batch)
{
    struct chores *chores = context;
    int64_t now = clock_now(chores->station->clock).steady;
    if (batch->readings >= FLOOD_READINGS) {
        chores->flood_ends = now + FLOOD_LULL_MS;
        timer_put_off(chores->step, FLOOD_LULL_MS);
    }
    if (store_log_is_long(chores->station->store))
        timer_put_off(chores->fold, chores->flood_ends - now);
}

struct chores *chores_start(sd_event *loop, struct station *station)
{
    struct chores *chores = memory_new(sizeof *chores);
    *chores = (struct chores){.station = station,
                              .step = timer_new(loop, on_quiet, chores),
                              .fold = timer_new(loop, on_long_log, chores)};
    timer_put_last(chores->step);
    timer_within(chores->step, 0);
    station_listen(station, on_events, chores);
    return chores;
}

void chores_stop(struct chores *chores)
{
    if (!chores)
        return;
    station_unlisten(chores->station, chores);
    timer_free(chores->step);
    timer_free(chores->fold);
    free(chores);
}
