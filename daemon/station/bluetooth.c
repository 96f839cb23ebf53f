#include "daemon/station/bluetooth.h"

#include <stdio.h>

#include "daemon/formats/reading_fields.h"
#include "daemon/ward/validation.h"
#include "proto/gatt.h"

/* A clock that was never set is a wrong clock, which still tells one reading from the next. */
static void time_take(struct sent_reading *sent, const struct civil *time)
{
    if (civil_valid(time)) {
        sent->time_kind = SENT_TIME_LOCAL;
        sent->time = civil_to_instant(time);
        return;
    }
    sent->time_kind = SENT_TIME_UNREADABLE;
    /* All zeros never tick, and would make a repeat of every equal pressure. */
    if (time->hour || time->minute || time->second)
        snprintf(sent->unreadable_time, sizeof sent->unreadable_time, "%d-%d-%d %d:%d:%d",
                 time->year, time->month, time->day, time->hour, time->minute, time->second);
}

void station_take_gatt(struct station *station, const struct arrival *arrival)
{
    struct gatt_measurement measured;
    const char *fault =
        gatt_decode((const uint8_t *)arrival->payload.start, arrival->payload.size, &measured);
    if (fault) {
        station_take_rubbish(station, arrival, fault);
        return;
    }
    struct sent_reading sent = {.given = VITALS_PRESSURE | VITAL_BIT(VITAL_PULSE),
                                .values = {[VITAL_SYS] = measured.sys,
                                           [VITAL_DIA] = measured.dia,
                                           [VITAL_MAP] = measured.map,
                                           [VITAL_PULSE] = measured.pulse},
                                .kilopascals = measured.kilopascals,
                                .flags = measured.flags,
                                .user = measured.user};
    sent.spoilt = (measured.pulse_lost ? VITAL_BIT(VITAL_PULSE) : 0) |
                  (measured.flags_lost ? SPOILT_FLAGS : 0);
    if (measured.user_lost)
        sent_reading_disown(&sent, "the cuff's user was cut off");
    if (measured.has_time)
        time_take(&sent, &measured.time);
    station_take_reading(station, arrival, &sent);
}
