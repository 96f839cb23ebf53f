#include "daemon/station/disk_outage.h"

#include <stdio.h>

#include "daemon/base/memory.h"
#include "daemon/station/alarms.h"
#include "daemon/station/health.h"
#include "daemon/station/monitoring.h"
#include "daemon/station/notifications.h"
#include "daemon/station/paging.h"
#include "daemon/station/quiet.h"
#include "daemon/store/accounts.h"
#include "daemon/store/alarms.h"
#include "daemon/store/disk_outage.h"
#include "daemon/store/store.h"

#define OUTAGE_WORDS "Readings cannot be saved: %s"
#define UNHEARD_WORDS "Cuffs may go unheard, for want of a link to the broker: %s"
#define NO_CENSUS_WORDS "No patient is known, and only critical values sound. "

static const struct alarm_key outage_key = {CONDITION_STORAGE, .subject = "database"};

struct station *shadow_open(const struct station *station, struct store *reader,
                            struct problem *problem)
{
    /* Numbered by the time, its alarms share no id with the station's or an earlier shadow's. */
    struct store *store = store_outage_open(reader, clock_now(station->clock).steady, problem);
    if (!store)
        return NULL;
    struct station *shadow = memory_new(sizeof *shadow);
    *shadow = (struct station){.store = store,
                               .clock = station->clock,
                               .settings = station->settings,
                               .is_shadow = true,
                               .broker_fault = "not connected yet",
                               .hearing = station->hearing,
                               .timing = station->timing};
    shadow->hearing.heartbeat = clock_now(station->clock).steady;
    return shadow;
}

/* A shadow has no heartbeat of its own, so a link that is up stands for one. */
static void hearing_follow(struct station *shadow)
{
    struct hearing *hearing = &shadow->hearing;
    if (*shadow->broker_fault)
        hearing->since = shadow->now.steady;
    else
        hearing->heartbeat = shadow->now.steady;
    struct alarm_key key = {.condition = CONDITION_BROKER_DOWN};
    char message[FAULT_SIZE + sizeof UNHEARD_WORDS];
    snprintf(message, sizeof message, UNHEARD_WORDS, shadow->broker_fault);
    if (!*shadow->broker_fault)
        station_alarm_follow(shadow, &key, PRIORITY_NONE, "");
    else if (shadow->now.steady - hearing->heartbeat >= shadow->settings->monitoring.broker_down)
        station_alarm_follow(shadow, &key, PRIORITY_HIGH, message);
}

void shadow_tick(struct station *shadow, const char *fault)
{
    char message[FAULT_SIZE + sizeof OUTAGE_WORDS + sizeof NO_CENSUS_WORDS];
    station_begin(shadow);
    snprintf(message, sizeof message, "%s" OUTAGE_WORDS,
             store_outage_lacks_census(shadow->store) ? NO_CENSUS_WORDS : "", fault);
    station_alarm_follow(shadow, &outage_key, *fault ? PRIORITY_HIGH : PRIORITY_NONE, message);
    if (*fault) {
        hearing_follow(shadow);
        station_session_tick(shadow);
        station_alarms_remind(shadow);
        station_quiet_tick(shadow);
        station_monitoring_tick(shadow);
        station_pauses_tick(shadow);
        station_paging_tick(shadow);
        station_deliveries_tick(shadow);
        store_outage_trim(shadow->store);
    }
    station_commit(shadow);
}

void station_outage_record(struct station *station, struct station *shadow, struct moment since,
                           const char *fault)
{
    char message[FAULT_SIZE + sizeof OUTAGE_WORDS];
    snprintf(message, sizeof message, OUTAGE_WORDS, fault);
    struct alarm alarm = {.key = outage_key};
    station_begin(station);
    alarm_follow(&alarm, PRIORITY_HIGH, message, since);
    alarm_close(&alarm, station->now);
    store_alarm_save(station->store, &alarm);
    if (shadow) {
        store_outage_hand_back(shadow->store, station->store);
        store_audit_erased_delete(station->store);
    }
    store_probe_clear(station->store);
    station_commit(station);
}

void shadow_close(struct station *shadow)
{
    if (shadow)
        store_close(shadow->store);
    station_free(shadow);
}
