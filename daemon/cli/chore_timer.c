#include "daemon/cli/chore_timer.h"

#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/timer.h"
#include "daemon/station/chores.h"
#include "daemon/station/tick.h"
#include "daemon/store/log.h"

/* Each step is followed by a rest several times as long, so that chores never fill a processor. */
enum { REST_TIMES = 5, REST_LEAST_MS = 10 };

struct chore_timer {
    struct station *station;
    struct timer *step;
};

static void on_quiet(void *context)
{
    struct chore_timer *chores = context;
    int64_t began = clock_now(chores->station->clock).steady;
    bool more = station_chores_step(chores->station);
    int64_t taken = clock_now(chores->station->clock).steady - began;
    timer_within(chores->step, more ? REST_LEAST_MS + REST_TIMES * taken : TICK_EVERY);
}

static void on_news(void *context, const struct news *news)
{
    (void)news;
    struct chore_timer *chores = context;
    if (store_log_is_long(chores->station->store))
        timer_within(chores->step, REST_LEAST_MS);
}

struct chore_timer *chore_timer_start(sd_event *loop, struct station *station)
{
    struct chore_timer *chores = memory_new(sizeof *chores);
    *chores = (struct chore_timer){.station = station, .step = timer_new(loop, on_quiet, chores)};
    timer_put_last(chores->step);
    timer_within(chores->step, 0);
    station_listen(station, on_news, chores);
    return chores;
}

void chore_timer_stop(struct chore_timer *chores)
{
    if (!chores)
        return;
    station_unlisten(chores->station, chores);
    timer_free(chores->step);
    free(chores);
}
