/* Destinations, and each alarm's timeline. */
#include "daemon/formats/records.h"
#include "daemon/http/router.h"
#include "daemon/http/server.h"
#include "daemon/station/paging.h"
#include "daemon/store/alarms.h"
#include "daemon/store/readings.h"

#include <string.h>

enum { TIMELINE_MAX = 1000 };

static void delivery_members(struct json *json, const struct delivery *delivery)
{
    static const char *const outcomes[] = {"waiting", "delivered", "dropped", "failed"};
    json_time(json, "time", delivery->created.wall);
    json_text(json, "destination", delivery->destination);
    if (*delivery->recipient)
        json_text(json, "recipient", delivery->recipient);
    json_text(json, "message_id", delivery->message_id);
    json_text(json, "outcome", outcomes[delivery->state]);
    json_integer(json, "attempts", delivery->attempts);
    json_text_or_null(json, "error", delivery->error);
    json_time_or_null(json, "finished", delivery->finished);
}

static void test_json(struct json *json, const char *key, struct store *store, int64_t id)
{
    struct delivery delivery;
    if (!store_delivery_load(store, id, &delivery)) {
        json_null(json, key);
        return;
    }
    json_object(json, key);
    delivery_members(json, &delivery);
    json_object_end(json);
}

/* The address is left out, since it may hold a secret. */
static void destination_json(struct json *json, struct store *store,
                             const struct audience *audience)
{
    struct standing standing = store_standing(store, audience->name);
    struct ids waiting = store_deliveries_waiting(store, audience->name);
    json_object(json, NULL);
    json_text(json, "name", audience->name);
    json_text(json, "kind", audience->kind);
    json_text(json, "priority", priority_names[audience->priority]);
    json_number(json, "after_s", (double)audience->after / SECOND_MS, 3);
    json_array(json, "wards");
    for (const char *at = audience->wards, *end; *at && (end = strchr(at + 1, '\n')); at = end)
        json_bytes(json, NULL, at + 1, (size_t)(end - at - 1));
    json_array_end(json);
    json_bool(json, "names", audience->with_names);
    json_integer(json, "waiting", (int64_t)waiting.count);
    json_time_or_null(json, "last_delivery", standing.delivered);
    json_time_or_null(json, "failing_since", standing.failing.wall);
    json_text_or_null(json, "error", standing.error);
    test_json(json, "last_test", store, store_delivery_last_test(store, audience->name));
    json_object_end(json);
    ids_free(&waiting);
}

static bool destinations_list(struct request *request)
{
    const struct paging_settings *settings = &request->http->station->settings->paging;
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_array(json, "destinations");
    for (size_t i = 0; i < settings->count; i++)
        destination_json(json, request->store, &settings->audiences[i]);
    json_array_end(json);
    json_null(json, "next");
    json_object_end(json);
    return true;
}

static bool destination_test(struct request *request)
{
    int64_t id;
    if (!fields_finish(&request->fields) ||
        !station_page_test(request->station, &request->actor, request->name, &id,
                           &request->problem))
        return false;
    request->status = MHD_HTTP_ACCEPTED;
    test_json(&request->answer, NULL, request->store, id);
    return true;
}

static void entry_write(void *context, const struct alarm_entry *entry)
{
    struct request *request = context;
    struct json *json = &request->answer;
    struct reading reading;
    json_object(json, NULL);
    json_time(json, "time", entry->time);
    json_text(json, "type",
              entry->event == ALARM_UPDATED ? "reading" : alarm_event_name(entry->event));
    if (store_reading_load(request->store, entry->reading, &reading)) {
        json_object(json, "reading");
        reading_members(json, &reading);
        json_object_end(json);
    }
    if (entry->signature) {
        json_text(json, "by", entry->signature->by);
        json_text_or_null(json, "note", entry->signature->note);
    }
    json_object_end(json);
}

static void delivery_write(void *context, const struct delivery *delivery)
{
    struct json *json = &((struct request *)context)->answer;
    json_object(json, NULL);
    json_text(json, "type", "notification");
    json_text(json, "event", alarm_event_name(delivery->event));
    delivery_members(json, delivery);
    json_object_end(json);
}

static bool timeline_get(struct request *request)
{
    struct json *json = &request->answer;
    struct alarm alarm;
    if (!store_alarm_load(request->store, request->id, &alarm))
        return problem_set(&request->problem, PROBLEM_NOT_FOUND, "There is no alarm %ld",
                           request->id);
    json_object(json, NULL);
    json_array(json, "timeline");
    int64_t earlier =
        store_timeline(request->store, alarm.id, TIMELINE_MAX,
                       &(struct timeline_visitor){entry_write, delivery_write, request});
    json_array_end(json);
    json_integer(json, "earlier", earlier);
    json_object_end(json);
    return true;
}

const struct route notification_routes[] = {
    {"GET", API "/alarms/{id}/timeline", timeline_get, .access = ACCESS_VIEWER},
    {"GET", API "/destinations", destinations_list, .access = ACCESS_VIEWER},
    {"POST", API "/destinations/{name}/test", destination_test, .access = ACCESS_ADMIN},
    {0},
};
