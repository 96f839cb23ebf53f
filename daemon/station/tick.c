#include "daemon/station/tick.h"

#include "daemon/base/log.h"
#include "daemon/station/alarms.h"
#include "daemon/station/commands.h"
#include "daemon/station/deliveries.h"
#include "daemon/station/lookout.h"
#include "daemon/station/paging.h"
#include "daemon/station/pauses.h"
#include "daemon/station/watch.h"
#include "daemon/store/probe.h"

void station_tick(struct station *station)
{
    bool failing = *station->storage_fault;
    station_begin(station);
    if (failing)
        store_probe_write(station->store);
    timing_save(&station->timing, station->store);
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
