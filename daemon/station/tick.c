#include "daemon/station/tick.h"

#include "daemon/base/log.h"
#include "daemon/station/alarms.h"
#include "daemon/station/commands.h"
#include "daemon/station/health.h"
#include "daemon/station/monitoring.h"
#include "daemon/station/notifications.h"
#include "daemon/station/paging.h"
#include "daemon/station/quiet.h"
#include "daemon/station/retention.h"
#include "daemon/store/store.h"
#include "daemon/store/trends.h"

void station_tick(struct station *station)
{
    bool failing = *station->storage_fault;
    station_begin(station);
    if (failing)
        store_probe_write(station->store);
    timing_save(&station->timing, station->store);
    station_alarms_remind(station);
    station_quiet_tick(station);
    station_health_tick(station);
    station_monitoring_tick(station);
    station_repeats_tick(station);
    station_pauses_tick(station);
    station_paging_tick(station);
    station_deliveries_tick(station);
    if (station_commit(station) && failing) {
        *station->storage_fault = '\0';
        log_info("the database can be written again");
    }
}

bool station_chores_step(struct station *station)
{
    if (*station->storage_fault)
        return false;
    station_begin(station);
    bool more = station_retention_advance(station);
    more |= store_trends_advance(station->store);
    return station_commit(station) && more;
}
