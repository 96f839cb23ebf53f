/* How the sinks fare, and the readings that they have parked. */
#include "daemon/station/sinks.h"

#include "daemon/http/request.h"
#include "daemon/http/router.h"
#include "daemon/store/patients.h"

static void sink_write(void *context, const struct sink_state *state, const struct sink_lag *lag)
{
    struct request *request = context;
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_text(json, "name", state->name);
    json_text(json, "kind", state->kind);
    json_object(json, "lag");
    json_integer(json, "readings", lag->readings);
    json_integer(json, "corrections", lag->corrections);
    json_time_or_null(json, "since", lag->since);
    json_object_end(json);
    json_time_or_null(json, "delivered", state->delivered);
    json_integer(json, "refused", state->refused);
    int64_t parked = store_parked_count(request->store, state);
    json_integer(json, "parked", parked);
    json_bool(json, "failing", state->failing || parked);
    json_text_or_null(json, "error", state->error);
    json_time_or_null(json, "error_time", state->error_time);
    json_object_end(json);
}

static bool sinks_list(struct request *request)
{
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_array(json, "sinks");
    store_sinks_list(request->store, sink_write, request);
    json_array_end(json);
    json_null(json, "next");
    json_object_end(json);
    return true;
}

static void parked_write(void *context, const struct parked *parked)
{
    static const char *const changes[] = {
        [CHANGE_FILED] = "filed", [CHANGE_WITHDRAWN] = "withdrawn", [CHANGE_DOUBTED] = "doubted"};
    struct request *request = context;
    struct json *json = &request->answer;
    struct patient patient = {0};
    store_patient_load(request->store, parked->patient, &patient);
    json_object(json, NULL);
    json_integer(json, "id", parked->id);
    json_text(json, "sink", parked->sink);
    json_integer(json, "patient", parked->patient);
    json_text(json, "patient_name", patient.name);
    json_text_or_null(json, "mrn", parked->mrn);
    json_integer(json, "reading", parked->reading);
    json_text(json, "change", changes[parked->kind]);
    json_time(json, "since", parked->since);
    json_integer(json, "attempts", parked->attempts);
    json_text_or_null(json, "error", parked->error);
    json_object_end(json);
}

static bool parked_list(struct request *request)
{
    struct page page;
    if (!listing_start(request, "parked", &page))
        return false;
    store_parked_list(request->store, request_argument(request, "sink"), &page, parked_write,
                      request);
    return listing_finish(request, &page);
}

static bool count_answer(struct request *request, int64_t count)
{
    json_object(&request->answer, NULL);
    json_integer(&request->answer, "count", count);
    json_object_end(&request->answer);
    return true;
}

static bool sink_resend(struct request *request)
{
    int64_t count;
    if (!fields_finish(&request->fields) ||
        !station_sink_resend(request->station, &request->actor, request->name, &count,
                             &request->problem))
        return false;
    request->status = MHD_HTTP_ACCEPTED;
    return count_answer(request, count);
}

static bool parked_dismiss(struct request *request)
{
    char reason[NOTE_MAX + 1] = "";
    bool whole_patient = false;
    int64_t count;
    fields_note(&request->fields, "reason", reason);
    fields_bool(&request->fields, "whole_patient", &whole_patient);
    return fields_finish(&request->fields) &&
           station_parked_dismiss(request->station, &request->actor, request->id, whole_patient,
                                  reason, &count, &request->problem) &&
           count_answer(request, count);
}

/* An error may quote what a patient record said. */
const struct route sink_routes[] = {
    {"GET", API "/sinks", sinks_list, .access = ACCESS_ADMIN},
    {"POST", API "/sinks/{name}/resend", sink_resend, .access = ACCESS_ADMIN},
    {"GET", API "/parked", parked_list, .access = ACCESS_ADMIN},
    {"POST", API "/parked/{id}/dismiss", parked_dismiss, .access = ACCESS_ADMIN},
    {0},
};
