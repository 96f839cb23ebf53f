#include "daemon/station/chores.h"

#include "daemon/store/trends.h"

bool station_chores_step(struct station *station)
{
    if (*station->storage_fault)
        return false;
    station_begin(station);
    bool more = station_retention_advance(station);
    more |= store_trends_advance(station->store);
    return station_commit(station) && more;
}
