/* Listing, acknowledging and pausing alarms. */
#include "daemon/station/alarms.h"
#include "daemon/formats/records.h"
#include "daemon/http/disk_outage.h"
#include "daemon/http/request.h"
#include "daemon/http/router.h"
#include "daemon/http/server.h"
#include "daemon/station/notes.h"
#include "daemon/station/patients.h"
#include "daemon/store/alarms.h"

static void alarm_write(void *json, const struct alarm *alarm)
{
    json_object(json, NULL);
    alarm_members(json, alarm, true);
    json_object_end(json);
}

static bool alarms_list(struct request *request)
{
    struct alarm_filter filter = {.ward = request_argument(request, "ward")};
    argument_integer(request, "patient", 1, INT64_MAX, &filter.patient);
    bool open;
    if (argument_bool(request, "open", &open))
        filter.which = open ? ALARMS_OPEN : ALARMS_CLOSED;
    struct page page;
    if (!listing_start(request, "alarms", &page))
        return false;
    store_alarms_list(request->store, &filter, &page, alarm_write, &request->answer);
    return listing_finish(request, &page);
}

static bool alarm_get(struct request *request)
{
    struct alarm alarm;
    if (!store_alarm_load(request->store, request->id, &alarm))
        return problem_set(&request->problem, PROBLEM_NOT_FOUND, "There is no alarm %ld",
                           request->id);
    alarm_write(&request->answer, &alarm);
    return true;
}

static bool alarm_ack(struct request *request)
{
    struct alarm alarm;
    char note[NOTE_MAX + 1] = "";
    fields_note(&request->fields, "note", note);
    int64_t seen = 0;
    fields_integer(&request->fields, "revision", 1, INT64_MAX, &seen);
    if (!fields_finish(&request->fields) ||
        !station_alarm_acknowledge(request->station, &request->actor, request->id, seen, note,
                                   &alarm, &request->problem))
        return false;
    station_note_on_alarm(request->station, &request->actor, &alarm, note);
    alarm_write(&request->answer, &alarm);
    return true;
}

/* A shadow has no history, so it answers only for what is open. */
static bool alarms_list_route(struct request *request)
{
    bool open;
    if (argument_bool(request, "open", &open) && open)
        return request_view_live(request, alarms_list, NULL);
    request_offload(request, alarms_list, NULL);
    return true;
}

static bool alarm_get_route(struct request *request)
{
    if (request_alarm_is_shadowed(request))
        return request_view_live(request, alarm_get, NULL);
    request_offload(request, alarm_get, NULL);
    return true;
}

static bool alarm_ack_route(struct request *request)
{
    if (request_alarm_is_shadowed(request))
        request->station = request->http->shadow;
    return request_change(request, alarm_ack);
}

static bool pause_post(struct request *request)
{
    struct fields *fields = &request->fields;
    int64_t minutes = 0;
    char reason[NOTE_MAX + 1] = "";
    struct pause pause;
    fields_require(fields, "minutes");
    fields_integer(fields, "minutes", 1, PAUSE_MINUTES_MAX, &minutes);
    FIELDS_TEXT(fields, "reason", reason);
    if (!fields_finish(fields) || !station_pause(request->station, &request->actor, request->id,
                                                 minutes, reason, &pause, &request->problem))
        return false;
    pause_json(&request->answer, NULL, &pause);
    return true;
}

static bool pause_delete(struct request *request)
{
    struct patient patient;
    if (!station_patient_admitted(request->station, request->id, &patient, &request->problem))
        return false;
    station_pause_end(request->station, &request->actor, patient.id);
    request->status = MHD_HTTP_NO_CONTENT;
    return true;
}

const struct route alarm_routes[] = {
    {"GET", API "/alarms", alarms_list_route, .access = ACCESS_VIEWER, .mode = ROUTE_DIRECT},
    {"GET", API "/alarms/{id}", alarm_get_route, .access = ACCESS_VIEWER, .mode = ROUTE_DIRECT},
    {"POST", API "/alarms/{id}/ack", alarm_ack_route, .access = ACCESS_NURSE, .mode = ROUTE_DIRECT},
    {"POST", API "/patients/{id}/pause", pause_post, .access = ACCESS_NURSE},
    {"DELETE", API "/patients/{id}/pause", pause_delete, .access = ACCESS_NURSE},
    {0},
};
