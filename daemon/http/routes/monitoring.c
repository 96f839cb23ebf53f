/* How a patient is monitored: switches, absence and NEWS2. */
#include "daemon/store/monitoring.h"

#include "daemon/formats/records.h"
#include "daemon/http/router.h"
#include "daemon/http/routes/observations.h"
#include "daemon/http/routes/patients.h"
#include "daemon/http/server.h"
#include "daemon/station/health.h"
#include "daemon/station/monitoring.h"
#include "daemon/store/news2.h"

static bool monitoring_get(struct request *request)
{
    struct patient patient;
    if (!request_patient(request, &patient))
        return false;
    struct monitoring monitoring;
    store_monitoring_load(request->store, patient.id, &monitoring);
    struct news2_inputs inputs = store_news2_inputs(request->store, &patient, request->now.wall);
    struct news2 score =
        news2_score(&inputs, request->http->station->settings->monitoring.news2_window);
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_bool(json, "news2_alarm", monitoring.news2_when == NEWS2_WHEN_ALWAYS);
    json_text(json, "news2_when", news2_when_names[monitoring.news2_when]);
    json_bool(json, "repeat", monitoring.repeat);
    json_integer(json, "spo2_scale", inputs.spo2_scale ? inputs.spo2_scale : 1);
    away_json(json, &monitoring);
    news2_json(json, &score);
    observations_members(json, request->store, request->http->station->settings, &patient,
                         request->now.wall);
    json_object_end(json);
    return true;
}

static bool monitoring_patch(struct request *request)
{
    struct monitoring monitoring;
    store_monitoring_load(request->store, request->id, &monitoring);
    bool on;
    int when;
    if (fields_bool(&request->fields, "news2_alarm", &on))
        monitoring.news2_when = on ? NEWS2_WHEN_ALWAYS : NEWS2_WHEN_NEVER;
    if (fields_choice(&request->fields, "news2_when", news2_when_names, NEWS2_WHEN_COUNT, &when))
        monitoring.news2_when = when;
    fields_bool(&request->fields, "repeat", &monitoring.repeat);
    return fields_finish(&request->fields) &&
           station_monitoring_update(request->station, &request->actor, request->id, &monitoring,
                                     &request->problem) &&
           monitoring_get(request);
}

static bool away_start(struct request *request)
{
    int64_t minutes = 0;
    char reason[NOTE_MAX + 1] = "";
    fields_require(&request->fields, "minutes");
    fields_integer(&request->fields, "minutes", 1, AWAY_MINUTES_MAX, &minutes);
    fields_note(&request->fields, "reason", reason);
    return fields_finish(&request->fields) &&
           station_patient_away(request->station, &request->actor, request->id, (int)minutes,
                                reason, &request->problem) &&
           monitoring_get(request);
}

static bool away_end(struct request *request)
{
    request->status = MHD_HTTP_NO_CONTENT;
    return station_patient_away(request->station, &request->actor, request->id, 0, "",
                                &request->problem);
}

static bool display_note(struct request *request)
{
    char ward[WARD_MAX + 1] = "";
    FIELDS_TEXT(&request->fields, "ward", ward);
    if (!fields_finish(&request->fields))
        return false;
    station_display_seen(request->station, ward);
    request->status = MHD_HTTP_NO_CONTENT;
    return true;
}

const struct route monitoring_routes[] = {
    {"GET", API "/patients/{id}/monitoring", monitoring_get, .access = ACCESS_VIEWER},
    {"PATCH", API "/patients/{id}/monitoring", monitoring_patch, .access = ACCESS_NURSE},
    {"POST", API "/patients/{id}/away", away_start, .access = ACCESS_NURSE},
    {"DELETE", API "/patients/{id}/away", away_end, .access = ACCESS_NURSE},
    {"POST", API "/displays", display_note, .access = ACCESS_VIEWER},
    {0},
};
