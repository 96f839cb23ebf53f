#include "daemon/station/notifications.h"

#include <stdio.h>
#include <sys/param.h>

#include "daemon/base/log.h"
#include "daemon/base/text.h"
#include "daemon/station/alarms.h"
#include "daemon/station/paging.h"
#include "daemon/store/alarms.h"

/* For this long after a hold, a destination gets one message at a time. */
#define WARY_FOR MINUTE_MS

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

/* Returns whether anything waited for an address that has been taken off the list. */
static bool recipients_abandon(struct station *station, const struct audience *audience)
{
    struct ids waiting = store_deliveries_waiting(station->store, audience->name);
    struct delivery delivery;
    bool any = false;
    for (size_t i = 0; i < waiting.count; i++) {
        if (!store_delivery_load(station->store, waiting.at[i], &delivery) ||
            !*delivery.recipient || audience_includes(audience, delivery.recipient))
            continue;
        delivery_drop(station, &delivery, "the address is no longer in the settings");
        any = true;
    }
    ids_free(&waiting);
    return any;
}

static void failing_end(struct station *station, const char *name, struct standing *standing)
{
    failing_follow(station, name, PRIORITY_NONE, "");
    standing->failing = (struct moment){0};
    *standing->error = '\0';
}

static void failing_note(struct station *station, const char *name, struct standing *standing,
                         const char *error)
{
    if (!standing->failing.wall) {
        log_warning("cannot notify %s: %s", name, error);
        standing->failing = station->now;
    }
    TEXT_COPY(standing->error, error);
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
        standing.held = standing.rebuffs = 0;
        if (recipients_abandon(station, &settings->audiences[i]))
            failing_end(station, name, &standing);
        store_standing_save(station->store, name, &standing);
        store_deliveries_hasten(station->store, name, true);
    }
}

/* A closed alarm no longer bears the mark of the pause that held its pages back. */
static bool alarm_is_under_pause(struct station *station, const struct alarm *alarm)
{
    return alarm->priority < PRIORITY_HIGH &&
           store_pause_load(station->store, alarm->key.patient, &(struct pause){0});
}

/* Of an alarm that has closed, a late or paused page is never sent. Its ending is sent to whoever
 * was paged, however late, and to nobody else; but an address that refuses it is given up. */
static bool delivery_is_stale(struct station *station, const struct delivery *delivery)
{
    struct alarm alarm;
    if (!store_alarm_load(station->store, delivery->alarm, &alarm) || alarm.open)
        return false;
    bool late =
        station->now.steady - delivery->created.steady >= station->settings->paging.stale_after;
    if (event_is_page(delivery->event))
        return late || alarm_is_under_pause(station, &alarm);
    return (late && *delivery->recipient) ||
           !store_alarm_was_delivered(station->store, alarm.id, delivery->destination);
}

size_t station_deliveries_due(struct station *station, const char *destination, int64_t *due,
                              size_t most)
{
    int64_t now = station->now.steady, held = store_standing(station->store, destination).held;
    bool wary = held && now < held + WARY_FOR;
    size_t count =
        store_deliveries_due(station->store, destination, now, held > now, due, wary ? 1 : most);
    size_t fresh = 0;
    struct delivery delivery;
    for (size_t i = 0; i < count && store_delivery_load(station->store, due[i], &delivery); i++) {
        if (!delivery_is_stale(station, &delivery)) {
            due[fresh++] = delivery.id;
            continue;
        }
        delivery_drop(station, &delivery, "the alarm closed before it could be sent");
        /* A long backlog goes a little at a time, so that readings do not wait for it. */
        station->events.queued = true;
    }
    return fresh;
}

/* The rest of the list has it, so each who refused is tried again alone. */
static void refusals_queue(struct station *station, struct delivery *delivery,
                           struct standing *standing, const struct outcome *outcome)
{
    TEXT_COPY(delivery->error, outcome->refused[0].error);
    if (!delivery->alarm) {
        delivery->state = DELIVERY_FAILED;
        return;
    }
    for (size_t i = 0; i < outcome->refused_count; i++)
        store_delivery_split(station->store, delivery->id, outcome->refused[i].address,
                             outcome->refused[i].error, station->now.steady + retry_delay(1));
    failing_note(station, delivery->destination, standing, delivery->error);
}

static void delivery_succeed(struct station *station, struct delivery *delivery,
                             struct standing *standing, const struct outcome *outcome)
{
    const char *name = delivery->destination;
    delivery->state = DELIVERY_DELIVERED;
    delivery->finished = standing->delivered = station->now.wall;
    standing->rebuffs = 0;
    if (!delivery->alarm)
        standing->held = 0;
    bool reaches_all =
        !outcome->refused_count &&
        !(*delivery->recipient && store_recipient_waits(station->store, name, delivery->recipient));
    if (standing->failing.wall)
        store_deliveries_hasten(station->store, name, reaches_all);
    if (outcome->refused_count) {
        refusals_queue(station, delivery, standing, outcome);
    } else if (reaches_all && standing->failing.wall) {
        log_info("notifications reach %s again", name);
        failing_end(station, name, standing);
    }
}

/* A server counts failed logins by address, so destinations that are all turned away share one
 * allowance. */
static int64_t rebuffed_others(struct station *station, const char *name)
{
    const struct paging_settings *settings = &station->settings->paging;
    int64_t count = 0;
    for (size_t i = 0; i < settings->count; i++)
        count += !text_equal(settings->audiences[i].name, name) &&
                 store_standing(station->store, settings->audiences[i].name).rebuffs;
    return count;
}

/* Attempts that were under way together count as one. */
static void destination_hold(struct station *station, const char *name, struct standing *standing,
                             const struct outcome *outcome)
{
    int64_t rest = outcome->retry_after;
    if (outcome->rebuff && standing->held <= station->now.steady) {
        int64_t delay = rebuff_delay(outcome->rebuff, ++standing->rebuffs);
        if (outcome->rebuff == REBUFF_CREDENTIALS)
            rest = MAX(rest, delay * (1 + rebuffed_others(station, name)));
        else if (!rest)
            rest = delay;
    }
    if (rest)
        standing->held = MAX(standing->held, station->now.steady + rest);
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
    failing_note(station, delivery->destination, standing, outcome->error);
    destination_hold(station, delivery->destination, standing, outcome);
}

void station_delivery_attempted(struct station *station, int64_t id, const struct outcome *outcome)
{
    struct delivery delivery;
    if (!store_delivery_load(station->store, id, &delivery))
        return;
    struct standing standing = store_standing(station->store, delivery.destination);
    delivery.attempts++;
    if (!*outcome->error)
        delivery_succeed(station, &delivery, &standing, outcome);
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

static void audience_catch_up(struct station *station, const struct audience *audience)
{
    struct ids untold = store_alarms_untold(station->store, audience);
    struct alarm alarm;
    for (size_t i = 0; i < untold.count && store_alarm_load(station->store, untold.at[i], &alarm);
         i++) {
        if (!audience_is_due(audience, &alarm, station->now))
            continue;
        if (audience->after)
            station_alarm_record(station, &alarm, EVENT_BIT(ALARM_ESCALATED), 0);
        else
            station_page_one(station, audience, &alarm, ALARM_RAISED);
    }
    ids_free(&untold);
}

static void ward_follow(void *context, const char *ward, bool occupied)
{
    struct station *station = context;
    const struct paging_settings *settings = &station->settings->paging;
    bool unpaged = occupied && settings->count;
    for (size_t i = 0; unpaged && i < settings->count; i++)
        unpaged = !audience_covers(&settings->audiences[i], ward);
    struct alarm_key key = {.condition = CONDITION_WARD_UNPAGED};
    TEXT_COPY(key.subject, ward);
    struct alarm alarm;
    store_alarm_find(station->store, &key, &alarm);
    TEXT_COPY(alarm.ward, ward);
    char message[sizeof alarm.message];
    snprintf(message, sizeof message, "Nobody is paged for ward %s: no destination names it", ward);
    unsigned events =
        alarm_follow(&alarm, unpaged ? PRIORITY_MEDIUM : PRIORITY_NONE, message, station->now);
    station_alarm_record(station, &alarm, events, 0);
}

void station_paging_tick(struct station *station)
{
    const struct paging_settings *settings = &station->settings->paging;
    store_wards_to_page(station->store, ward_follow, station);
    for (size_t i = 0; i < settings->count; i++)
        audience_catch_up(station, &settings->audiences[i]);
}
