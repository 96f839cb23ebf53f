#include "daemon/station/deliveries.h"

#include <stdio.h>

#include "daemon/base/log.h"
#include "daemon/base/text.h"
#include "daemon/station/alarms.h"
#include "daemon/store/alarms.h"
#include "daemon/store/pauses.h"

#define RETRY_AFTER_MOST HOUR_MS

enum { PRUNED_AT_ONCE = 100 };

static void failing_follow(struct station *station, const char *destination, enum priority priority,
                           const char *message)
{
    struct alarm_key key = {.condition = CONDITION_NOTIFIER_FAILING};
    TEXT_COPY(key.subject, destination);
    station_alarm_follow(station, &key, priority, message);
}

static void delivery_drop(struct station *station, struct delivery *delivery, const char *why)
{
    delivery->state = DELIVERY_DROPPED;
    delivery->finished = station->now.wall;
    TEXT_COPY(delivery->error, why);
    store_delivery_save(station->store, delivery);
}

static void destination_abandon(struct station *station, const char *name)
{
    failing_follow(station, name, PRIORITY_NONE, "");
    store_standing_save(station->store, name, &(struct standing){0});
    struct ids waiting = store_deliveries_waiting(station->store, name);
    struct delivery delivery;
    for (size_t i = 0; i < waiting.count; i++)
        if (store_delivery_load(station->store, waiting.at[i], &delivery))
            delivery_drop(station, &delivery, "the destination is no longer in the settings");
    ids_free(&waiting);
}

void station_deliveries_resume(struct station *station)
{
    const struct paging_settings *settings = &station->settings->paging;
    for (char name[DEVICE_MAX + 1] = ""; store_destination_next(station->store, name);)
        if (!audience_find(settings, name))
            destination_abandon(station, name);
    for (size_t i = 0; i < settings->count; i++) {
        const char *name = settings->audiences[i].name;
        struct standing standing = store_standing(station->store, name);
        standing.held = 0;
        store_standing_save(station->store, name, &standing);
        store_deliveries_hasten(station->store, name);
    }
}

/* A closed alarm no longer bears the mark of the pause that held its pages back. */
static bool alarm_is_under_pause(struct station *station, const struct alarm *alarm)
{
    return alarm->priority < PRIORITY_HIGH &&
           store_pause_load(station->store, alarm->key.patient, &(struct pause){0});
}

/* Of an alarm that has closed, a late or paused page is never sent. Its ending is sent to whoever
 * was paged, however late, and to nobody else. */
static bool delivery_is_stale(struct station *station, const struct delivery *delivery)
{
    struct alarm alarm;
    if (!store_alarm_load(station->store, delivery->alarm, &alarm) || alarm.open)
        return false;
    if (event_is_page(delivery->event))
        return alarm_is_under_pause(station, &alarm) ||
               station->now.steady - delivery->created.steady >=
                   station->settings->paging.stale_after;
    return !store_alarm_was_delivered(station->store, alarm.id, delivery->destination);
}

size_t station_deliveries_due(struct station *station, const char *destination, int64_t *due,
                              size_t most)
{
    if (store_standing(station->store, destination).held > station->now.steady)
        return 0;
    size_t count =
        store_deliveries_due(station->store, destination, station->now.steady, due, most);
    size_t fresh = 0;
    struct delivery delivery;
    for (size_t i = 0; i < count && store_delivery_load(station->store, due[i], &delivery); i++) {
        if (!delivery_is_stale(station, &delivery)) {
            due[fresh++] = delivery.id;
            continue;
        }
        delivery_drop(station, &delivery, "the alarm closed before it could be sent");
        /* A long backlog goes a little at a time, so that readings do not wait for it. */
        station->news.queued = true;
    }
    return fresh;
}

static void delivery_succeed(struct station *station, struct delivery *delivery,
                             struct standing *standing)
{
    delivery->state = DELIVERY_DELIVERED;
    delivery->finished = station->now.wall;
    if (standing->failing.wall) {
        log_info("notifications reach %s again", delivery->destination);
        store_deliveries_hasten(station->store, delivery->destination);
        failing_follow(station, delivery->destination, PRIORITY_NONE, "");
    }
    *standing = (struct standing){.delivered = station->now.wall, .held = standing->held};
}

static void delivery_fail(struct station *station, struct delivery *delivery,
                          struct standing *standing, const struct outcome *outcome)
{
    TEXT_COPY(delivery->error, outcome->error);
    if (!delivery->alarm) {
        delivery->state = DELIVERY_FAILED;
        delivery->finished = station->now.wall;
        return;
    }
    delivery->due = station->now.steady + retry_delay(delivery->attempts);
    if (!standing->failing.wall) {
        log_warning("cannot notify %s: %s", delivery->destination, outcome->error);
        standing->failing = station->now;
    }
    TEXT_COPY(standing->error, outcome->error);
    int64_t rest =
        outcome->retry_after < RETRY_AFTER_MOST ? outcome->retry_after : RETRY_AFTER_MOST;
    if (station->now.steady + rest > standing->held)
        standing->held = station->now.steady + rest;
}

void station_delivery_attempted(struct station *station, int64_t id, const struct outcome *outcome)
{
    struct delivery delivery;
    if (!store_delivery_load(station->store, id, &delivery))
        return;
    struct standing standing = store_standing(station->store, delivery.destination);
    delivery.attempts++;
    if (!*outcome->error)
        delivery_succeed(station, &delivery, &standing);
    else if (delivery.state == DELIVERY_WAITING)
        delivery_fail(station, &delivery, &standing, outcome);
    store_delivery_save(station->store, &delivery);
    store_standing_save(station->store, delivery.destination, &standing);
}

void station_deliveries_tick(struct station *station)
{
    const struct paging_settings *settings = &station->settings->paging;
    for (size_t i = 0; i < settings->count; i++) {
        const char *name = settings->audiences[i].name;
        struct standing standing = store_standing(station->store, name);
        if (!standing.failing.wall ||
            station->now.steady - standing.failing.steady < settings->failing_after)
            continue;
        char message[DEVICE_MAX + DELIVERY_ERROR_SIZE + 40];
        snprintf(message, sizeof message, "Messages are not reaching %s: %s", name, standing.error);
        failing_follow(station, name, PRIORITY_MEDIUM, message);
    }
    store_deliveries_prune(station->store, station->now.wall - settings->kept_for, PRUNED_AT_ONCE);
}
