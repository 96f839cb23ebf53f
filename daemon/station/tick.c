#include "daemon/station/tick.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/station/alarms.h"
#include "daemon/station/commands.h"
#include "daemon/station/deliveries.h"
#include "daemon/station/lookout.h"
#include "daemon/station/paging.h"
#include "daemon/station/pauses.h"
#include "daemon/station/watch.h"
#include "daemon/store/probe.h"

/* Remembers how far wall time has jumped from steady time, so that timers carry on rightly after a
 * restart. */
static void clock_jump_note(struct station *station)
{
    int64_t skew = station->now.wall - station->now.steady;
    int64_t jump = skew - store_fact(station->store, "clock_skew");
    if (llabs(jump) < SECOND_MS || store_error(station->store))
        return;
    log_warning("the machine's clock has jumped by %ld s", jump / SECOND_MS);
    store_fact_set(station->store, "clock_skew", skew);
}

void station_tick(struct station *station)
{
    bool failing = *station->storage_fault;
    station_begin(station);
    if (failing)
        store_probe_write(station->store);
    clock_jump_note(station);
    station_alarms_remind(station);
    station_lookout_tick(station);
    station_watch_tick(station);
    station_repeats_tick(station);
    station_pauses_tick(station);
    station_paging_tick(station);
    station_deliveries_tick(station);
    if (station_commit(station) && failing) {
        *station->storage_fault = '\0';
        log_info("the database can be written again");
    }
}
