#include "daemon/station/paging.h"

#include <stdio.h>

#include "daemon/base/text.h"
#include "daemon/formats/records_json.h"
#include "daemon/station/alarms.h"
#include "daemon/store/alarms.h"
#include "daemon/store/deliveries.h"
#include "daemon/store/patients.h"

/* Leaves the object "data" open. */
static void body_start(struct json *body, const struct station *station, const char *type,
                       int64_t patient)
{
    struct buffer link = {0};
    buffer_printf(&link, "%s/", station->settings->paging.base_url);
    if (patient)
        buffer_printf(&link, "#/patients/%ld", patient);
    json_object(body, NULL);
    json_text(body, "type", type);
    json_time(body, "timestamp", station->now.wall);
    json_text(body, "link", link.data);
    json_object(body, "data");
    buffer_free(&link);
}

static int64_t body_queue(struct json *body, struct station *station,
                          const struct audience *audience, struct delivery delivery)
{
    json_object_end(body);
    json_object_end(body);
    TEXT_COPY(delivery.destination, audience->name);
    delivery.created = station->now;
    int64_t id = store_delivery_add(station->store, &delivery, body->text.data);
    buffer_free(&body->text);
    station->news.queued = true;
    return id;
}

static void event_queue(struct station *station, const struct audience *audience,
                        const struct alarm *alarm, enum alarm_event event)
{
    struct json body = {0};
    struct patient patient;
    body_start(&body, station, alarm_event_name(event), alarm->key.patient);
    alarm_members(&body, alarm, false);
    if (audience->with_names && store_patient_load(station->store, alarm->key.patient, &patient)) {
        json_text(&body, "name", patient.name);
        json_text_or_null(&body, "mrn", patient.mrn);
    }
    body_queue(&body, station, audience, (struct delivery){.alarm = alarm->id, .event = event});
}

static bool event_concerns(struct station *station, const struct audience *audience,
                           const struct alarm *alarm, enum alarm_event event)
{
    if (store_alarm_was_queued(station->store, alarm->id, audience->name))
        return event != ALARM_ESCALATED;
    /* Only a delivery ends this alarm, so its destination must have something to deliver. */
    if (alarm->key.condition == CONDITION_NOTIFIER_FAILING &&
        text_equal(alarm->key.subject, audience->name))
        return event == ALARM_RAISED;
    bool first_word = audience->after ? event == ALARM_ESCALATED
                                      : event == ALARM_RAISED || event == ALARM_WORSENED;
    return first_word && audience_is_due(audience, alarm, station->now);
}

void station_page(struct station *station, const struct alarm *alarm, enum alarm_event event)
{
    const struct paging_settings *settings = &station->settings->paging;
    for (size_t i = 0; event != ALARM_UPDATED && i < settings->count; i++)
        if (event_concerns(station, &settings->audiences[i], alarm, event))
            event_queue(station, &settings->audiences[i], alarm, event);
}

bool station_page_test(struct station *station, const struct actor *actor, const char *destination,
                       int64_t *id, struct problem *problem)
{
    const struct audience *audience = audience_find(&station->settings->paging, destination);
    if (!audience)
        return problem_set(problem, PROBLEM_NOT_FOUND, "There is no destination %s", destination);
    struct json body = {0};
    body_start(&body, station, "test", 0);
    json_text(&body, "kind", "test");
    json_text(&body, "title", "Test");
    json_text(&body, "message",
              "This is a test of the ward's alarm messages. No action is needed.");
    *id = body_queue(&body, station, audience, (struct delivery){0});
    station_audit(station, actor, "destination.tested", 0, "%s", destination);
    return true;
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
            event_queue(station, audience, &alarm, ALARM_RAISED);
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
