#include "daemon/station/station.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/store/accounts.h"
#include "daemon/store/patients.h"

struct station *station_new(struct store *store, struct clock *clock,
                            const struct station_settings *settings)
{
    struct station *station = memory_new(sizeof *station);
    *station = (struct station){
        .store = store, .clock = clock, .settings = settings, .broker_fault = "not connected yet"};
    timing_start(&station->timing, clock, store);
    station->hearing.awaited = station->hearing.since = clock_now(clock).steady;
    return station;
}

void station_free(struct station *station)
{
    free(station);
}

void station_listen(struct station *station, event_listener *hear, void *context)
{
    assert(station->listener_count < LISTENERS_MAX);
    station->listeners[station->listener_count].hear = hear;
    station->listeners[station->listener_count++].context = context;
}

void station_unlisten(struct station *station, const void *context)
{
    int kept = 0;
    for (int i = 0; i < station->listener_count; i++)
        if (station->listeners[i].context != context)
            station->listeners[kept++] = station->listeners[i];
    station->listener_count = kept;
}

void station_begin(struct station *station)
{
    assert(!station->in_transaction);
    station->in_transaction = true;
    station->now = clock_now(station->clock);
    station->began = station->now.steady;
    timing_note(&station->timing, station->now);
    station->timing.at_begin = station->timing.progress;
    store_begin(station->store);
}

bool station_commit(struct station *station)
{
    assert(station->in_transaction);
    bool stored = store_commit(station->store);
    if (!stored && !*station->storage_fault) {
        log_error("cannot write to the database: %s", store_error(station->store));
        if (station->fault_alert)
            timer_within(station->fault_alert, 0);
    }
    if (!stored) {
        TEXT_COPY(station->storage_fault, store_error(station->store));
        /* Its readings will come again, so the markers behind them have not been reached. */
        station->timing.progress = station->timing.at_begin;
    }
    for (size_t i = 0; stored && i < station->events.alarm_count; i++)
        if (station->events.alarms[i].event == ALARM_RAISED)
            histogram_add(&station->alarm_delays,
                          clock_now(station->clock).steady - station->began);
    for (int i = 0; stored && i < station->listener_count; i++)
        station->listeners[i].hear(station->listeners[i].context, &station->events);
    batch_clear(&station->events);
    /* Only now, so that a listener which begins a transaction is caught. */
    station->in_transaction = false;
    return stored;
}

void station_rollback(struct station *station)
{
    assert(station->in_transaction);
    station->in_transaction = false;
    store_rollback(station->store);
    batch_clear(&station->events);
}

void station_audit(struct station *station, const struct actor *actor, const char *action,
                   int64_t patient, const char *format, ...)
{
    char detail[2 * NOTE_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    /* A shadow's audit trail is lost if the station stops before it can write again. */
    if (station->is_shadow && patient)
        log_info("audit: %s by %s, patient %ld: %s", action, actor->name, patient, detail);
    else if (station->is_shadow)
        log_info("audit: %s by %s: %s", action, actor->name, detail);
    store_audit_add(station->store, &(struct audit_entry){.time = station->now.wall,
                                                          .actor = actor->name,
                                                          .action = action,
                                                          .patient = patient,
                                                          .detail = detail});
}

bool station_patient_admitted(struct station *station, int64_t id, struct patient *patient,
                              struct problem *problem)
{
    if (!store_patient_load(station->store, id, patient))
        return problem_set(problem, PROBLEM_NOT_FOUND, "There is no patient %ld", id);
    return !patient->discharged ||
           problem_about(problem, PROBLEM_CONFLICT, id, "has been discharged");
}
