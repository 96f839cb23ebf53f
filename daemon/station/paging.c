#include "daemon/station/paging.h"

#include <stdio.h>

#include "daemon/base/text.h"
#include "daemon/formats/records.h"
#include "daemon/store/alarms.h"
#include "daemon/store/notifications.h"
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
    station->events.queued = true;
    return id;
}

void station_page_one(struct station *station, const struct audience *audience,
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
            station_page_one(station, &settings->audiences[i], alarm, event);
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
