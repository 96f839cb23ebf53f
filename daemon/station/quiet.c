#include "daemon/station/quiet.h"

#include "daemon/station/alarms.h"
#include "daemon/store/alarms.h"
#include "daemon/store/quiet.h"

void station_quiet_tick(struct station *station)
{
    struct ids due = store_alarms_unconfirmed(station->store, station->now.steady - CONFIRM_WITHIN);
    struct alarm alarm;
    for (size_t i = 0; i < due.count && store_alarm_load(station->store, due.at[i], &alarm); i++)
        station_alarm_record(station, &alarm, quiet_sound(&alarm, station->now), 0);
    ids_free(&due);
}

static bool is_critical(struct store *store, int64_t patient, enum condition condition)
{
    struct alarm alarm;
    store_alarm_find(store, &(struct alarm_key){.condition = condition, .patient = patient},
                     &alarm);
    return alarm_causes_priority(&alarm) == PRIORITY_HIGH;
}

struct close_watch station_close_watch_follow(struct station *station,
                                              const struct patient *patient)
{
    struct store *store = station->store;
    struct quiet quiet = store_quiet_load(store, patient->ward);
    /* Someone has decided that this patient's cuff is not to inflate by itself. */
    quiet.close_watch &= patient->interval_min != INTERVAL_NEVER;
    struct close_watch watch = store_close_watch_load(store, patient->id);
    bool critical = quiet.close_watch && (is_critical(store, patient->id, CONDITION_PRESSURE_LOW) ||
                                          is_critical(store, patient->id, CONDITION_PRESSURE_HIGH));
    if (close_watch_follow(&watch, &quiet, critical, station->now.steady)) {
        store_close_watch_save(store, patient->id, &watch);
        ids_add(&station->events.patients, patient->id);
    }
    return watch;
}
