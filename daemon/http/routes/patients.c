#include "daemon/http/routes/patients.h"

#include <string.h>

#include "daemon/base/text.h"
#include "daemon/formats/records.h"
#include "daemon/http/request.h"
#include "daemon/http/router.h"
#include "daemon/station/patients.h"
#include "daemon/station/retention.h"
#include "daemon/store/cuffs.h"
#include "daemon/store/patients.h"

enum { SEARCH_MOST = 200 };

bool request_patient(struct request *request, struct patient *patient)
{
    request->patient_shown = request->id;
    return store_patient_load(request->store, request->id, patient) ||
           problem_set(&request->problem, PROBLEM_NOT_FOUND, "There is no patient %ld",
                       request->id);
}

static void device_write(void *json, const struct cuff *cuff)
{
    json_text(json, NULL, cuff->device);
}

static void patient_write(void *context, const struct patient *patient)
{
    struct request *request = context;
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_array(json, "devices");
    int cuffs = store_cuffs_worn(request->store, patient->id, device_write, json);
    json_array_end(json);
    patient_members(json, patient, cuffs);
    json_object_end(json);
}

static bool patients_list(struct request *request)
{
    struct patient_filter filter = {.ward = request_argument(request, "ward"),
                                    .mrn = request_argument(request, "mrn"),
                                    .search = request_argument(request, "search")};
    size_t size = filter.search ? strlen(filter.search) : 0;
    if (size > SEARCH_MOST || !utf8_valid(filter.search, size))
        return problem_set(&request->problem, PROBLEM_INVALID,
                           "search must be UTF-8 text of at most %d bytes", SEARCH_MOST);
    bool admitted;
    if (argument_bool(request, "admitted", &admitted))
        filter.which = admitted ? PATIENTS_ADMITTED : PATIENTS_DISCHARGED;
    struct page page;
    if (!listing_start(request, "patients", &page))
        return false;
    store_patients_list(request->store, &filter, &page, patient_write, request);
    return listing_finish(request, &page);
}

static bool patient_admit(struct request *request)
{
    struct patient patient = {.profile = PROFILE_OF_WARD, .interval_min = INTERVAL_DEFAULT};
    bool readmit = false;
    patient_fields_read(&request->fields, request->now.wall, &patient);
    fields_bool(&request->fields, "readmit", &readmit);
    if (!fields_finish(&request->fields) ||
        !station_patient_admit(request->station, &request->actor, &patient, readmit,
                               &request->problem))
        return false;
    request->status = MHD_HTTP_CREATED;
    store_patient_load(request->store, patient.id, &patient); /* with their cautions */
    patient_write(request, &patient);
    return true;
}

static bool patient_get(struct request *request)
{
    struct patient patient;
    if (!request_patient(request, &patient))
        return false;
    patient_write(request, &patient);
    return true;
}

static bool patient_save(struct request *request, struct patient *patient)
{
    return fields_finish(&request->fields) &&
           station_patient_update(request->station, &request->actor, patient, &request->problem);
}

static bool patient_edit(struct request *request)
{
    struct patient patient;
    if (!request_patient(request, &patient))
        return false;
    patient_fields_read(&request->fields, request->now.wall, &patient);
    return patient_save(request, &patient) && patient_get(request);
}

static bool patient_discharge(struct request *request)
{
    struct patient patient;
    if (!station_patient_admitted(request->station, request->id, &patient, &request->problem))
        return false;
    station_patient_discharge(request->station, &request->actor, &patient);
    return patient_get(request);
}

static bool limits_get(struct request *request)
{
    struct patient patient;
    if (!request_patient(request, &patient))
        return false;
    limits_json(&request->answer, NULL, &patient.limits);
    return true;
}

static bool limits_edit(struct request *request)
{
    struct patient patient;
    if (!request_patient(request, &patient))
        return false;
    limits_fields_read(&request->fields, &patient.limits);
    return patient_save(request, &patient) && limits_get(request);
}

static bool limits_reset(struct request *request)
{
    struct patient patient;
    if (!request_patient(request, &patient))
        return false;
    patient.limits = request->station->settings->profiles[patient.profile];
    return station_patient_update(request->station, &request->actor, &patient, &request->problem) &&
           limits_get(request);
}

static bool profiles_get(struct request *request)
{
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_text(json, "notice",
              "These limits are examples. A clinician must review them before use.");
    json_object(json, "profiles");
    for (int profile = 0; profile < PROFILE_COUNT; profile++)
        limits_json(json, profile_names[profile], &request->station->settings->profiles[profile]);
    json_object_end(json);
    json_object_end(json);
    return true;
}

static bool patient_erase(struct request *request)
{
    bool finished;
    if (!station_patient_erase(request->station, &request->actor, request->id, &finished,
                               &request->problem))
        return false;
    request->status = finished ? MHD_HTTP_OK : MHD_HTTP_ACCEPTED;
    json_object(&request->answer, NULL);
    json_bool(&request->answer, "finished", finished);
    json_object_end(&request->answer);
    return true;
}

const struct route patient_routes[] = {
    {"GET", API "/patients", patients_list, .access = ACCESS_VIEWER},
    {"POST", API "/patients", patient_admit, .access = ACCESS_NURSE},
    {"GET", API "/patients/{id}", patient_get, .access = ACCESS_VIEWER},
    {"PATCH", API "/patients/{id}", patient_edit, .access = ACCESS_NURSE},
    {"DELETE", API "/patients/{id}", patient_erase, .access = ACCESS_ADMIN},
    {"POST", API "/patients/{id}/discharge", patient_discharge, .access = ACCESS_NURSE},
    {"GET", API "/patients/{id}/limits", limits_get, .access = ACCESS_VIEWER},
    {"PATCH", API "/patients/{id}/limits", limits_edit, .access = ACCESS_NURSE},
    {"DELETE", API "/patients/{id}/limits", limits_reset, .access = ACCESS_NURSE},
    {"GET", API "/profiles", profiles_get, .access = ACCESS_VIEWER, .mode = ROUTE_DIRECT},
    {0},
};
