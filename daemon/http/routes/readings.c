#include "daemon/http/routes/readings.h"

#include "daemon/base/text.h"
#include "daemon/formats/cuffs.h"
#include "daemon/formats/observations.h"
#include "daemon/formats/records.h"
#include "daemon/formats/trends.h"
#include "daemon/http/request.h"
#include "daemon/http/router.h"
#include "daemon/http/routes/patients.h"
#include "daemon/http/server.h"
#include "daemon/station/readings.h"
#include "daemon/station/review.h"
#include "daemon/store/observations.h"
#include "daemon/store/patients.h"
#include "daemon/store/waveforms.h"

enum { LISTED_PAYLOAD_MOST = 2048 };

bool request_reading(struct request *request, struct reading *reading)
{
    if (!store_reading_load(request->store, request->id, reading) ||
        reading->verdict == VERDICT_NO_VALUES)
        return problem_set(&request->problem, PROBLEM_NOT_FOUND, "There is no reading %ld",
                           request->id);
    request->patient_shown = reading->patient;
    return true;
}

static void reading_members_with_payload(struct request *request, const struct reading *reading,
                                         size_t payload_most)
{
    struct json *json = &request->answer;
    reading_members(json, reading);
    json_bool(json, "has_waveform", store_reading_has_waveform(request->store, reading->id));
    struct buffer payload = {0};
    int64_t size = -1;
    if (reading->verdict == VERDICT_REJECTED)
        size = store_payload_load(request->store, reading->id, payload_most, &payload);
    if (size >= 0) {
        json_bytes(json, "payload", payload.data, payload.size);
        json_integer(json, "payload_size", size);
    }
    buffer_free(&payload);
}

static void reading_list_item(void *context, const struct reading *reading)
{
    struct request *request = context;
    json_object(&request->answer, NULL);
    reading_members_with_payload(request, reading, LISTED_PAYLOAD_MOST);
    json_object_end(&request->answer);
}

static void reading_category_write(struct request *request, const struct reading *reading)
{
    enum scheme scheme = request->http->station->settings->statistics.scheme;
    const struct category *category = NULL;
    struct patient patient;
    if (!reading->voided.time && store_patient_load(request->store, reading->patient, &patient))
        category = category_of(scheme, patient.profile, reading->values[VITAL_SYS],
                               reading->values[VITAL_DIA]);
    category_write(&request->answer, scheme, category);
}

static bool reading_answer(struct request *request, const struct reading *reading)
{
    json_object(&request->answer, NULL);
    reading_members_with_payload(request, reading, MESSAGE_MAX);
    reading_category_write(request, reading);
    json_object_end(&request->answer);
    return true;
}

static bool patient_readings_list(struct request *request)
{
    bool voided = false, rejected = false;
    argument_bool(request, "with_voided", &voided);
    argument_bool(request, "with_rejected", &rejected);
    struct patient patient;
    struct page page;
    if (!request_patient(request, &patient) || !listing_start(request, "readings", &page))
        return false;
    store_readings_of_patient(request->store, patient.id,
                              (voided ? READINGS_VOIDED : 0) | (rejected ? READINGS_REJECTED : 0),
                              &page, reading_list_item, request);
    return listing_finish(request, &page);
}

static bool review_list(struct request *request)
{
    const char *verdict = request_argument(request, "verdict");
    bool unassigned = false;
    argument_bool(request, "unassigned", &unassigned);
    if (verdict ? unassigned || !text_equal(verdict, "rejected") : !unassigned)
        problem_set(&request->problem, PROBLEM_INVALID,
                    "Ask for either verdict=rejected or unassigned=true");
    struct page page;
    if (!listing_start(request, "readings", &page))
        return false;
    store_readings_to_review(request->store, unassigned ? REVIEW_UNASSIGNED : REVIEW_REJECTED,
                             &page, reading_list_item, request);
    return listing_finish(request, &page);
}

static bool reading_enter(struct request *request)
{
    struct sent_reading sent;
    struct reading reading;
    reading_from_json(request->fields.object, &sent);
    observed_fields_read(&request->fields, sent.observed);
    if (request->problem.kind ||
        !station_enter_reading(request->station, &request->actor, request->id, &sent, &reading,
                               &request->problem))
        return false;
    request->status = MHD_HTTP_CREATED;
    struct json *json = &request->answer;
    json_object(json, NULL);
    if (reading.verdict != VERDICT_NO_VALUES)
        reading_members(json, &reading);
    else
        json_time(json, "time", reading.time);
    observed_members(json, sent.observed);
    struct observation_set set;
    store_observations_load(request->store, reading.id, &set);
    observation_set_json(json, "observation", &set, &reading);
    json_object_end(json);
    return true;
}

static bool reading_get(struct request *request)
{
    struct reading reading;
    return request_reading(request, &reading) && reading_answer(request, &reading);
}

/* Finishes the fields and loads the reading, which must be whose the request expects. */
static bool reading_as_expected(struct request *request, struct reading *reading)
{
    struct expectation expected = expectation_take(&request->fields);
    return fields_finish(&request->fields) && request_reading(request, reading) &&
           expectation_holds(expected, "reading", reading->patient, &request->problem);
}

static bool reading_void(struct request *request)
{
    struct reading reading;
    char reason[NOTE_MAX + 1] = "";
    fields_note(&request->fields, "reason", reason);
    return reading_as_expected(request, &reading) &&
           station_reading_void(request->station, &request->actor, &reading, reason,
                                &request->problem) &&
           reading_answer(request, &reading);
}

static bool reading_assign(struct request *request)
{
    struct reading reading;
    int64_t patient = 0;
    fields_require(&request->fields, "patient");
    fields_integer(&request->fields, "patient", 1, INT64_MAX, &patient);
    return reading_as_expected(request, &reading) &&
           station_reading_assign(request->station, &request->actor, &reading, patient,
                                  &request->problem) &&
           reading_answer(request, &reading);
}

static bool reading_dismiss(struct request *request)
{
    struct reading reading;
    char reason[NOTE_MAX + 1] = "";
    fields_note(&request->fields, "reason", reason);
    return fields_finish(&request->fields) && request_reading(request, &reading) &&
           station_reading_dismiss(request->station, &request->actor, &reading, reason,
                                   &request->problem) &&
           reading_answer(request, &reading);
}

const struct route reading_routes[] = {
    {"GET", API "/patients/{id}/readings", patient_readings_list, .access = ACCESS_VIEWER},
    {"POST", API "/patients/{id}/readings", reading_enter, .access = ACCESS_NURSE},
    {"GET", API "/readings", review_list, .access = ACCESS_VIEWER},
    {"GET", API "/readings/{id}", reading_get, .access = ACCESS_VIEWER},
    {"POST", API "/readings/{id}/void", reading_void, .access = ACCESS_NURSE},
    {"POST", API "/readings/{id}/assign", reading_assign, .access = ACCESS_NURSE},
    {"POST", API "/readings/{id}/dismiss", reading_dismiss, .access = ACCESS_NURSE},
    {0},
};
