/* A nurse's sets of observations, with their scores. */
#include "daemon/http/routes/observations.h"

#include "daemon/formats/observations.h"
#include "daemon/formats/records.h"
#include "daemon/http/router.h"
#include "daemon/http/routes/patients.h"
#include "daemon/station/news2.h"
#include "daemon/station/review.h"
#include "daemon/store/observations.h"

void observations_members(struct json *json, struct store *store,
                          const struct station_settings *settings, const struct patient *patient,
                          int64_t now)
{
    (void)settings;
    struct observation_set set;
    bool suits = news2_suits(patient, now);
    const struct observation_set *last =
        suits && store_observations_last_complete(store, patient, &set) ? &set : NULL;
    observation_score_json(json, "last_news2", last);
    json_time_or_null(json, "observations_due",
                      suits && !patient->discharged ? store_observations_due(store, patient, last)
                                                    : 0);
}

static void set_item(void *context, const struct observation_set *set)
{
    struct request *request = context;
    struct reading reading;
    if (store_reading_load(request->store, set->id, &reading))
        observation_set_json(&request->answer, NULL, set, &reading);
}

static bool sets_list(struct request *request)
{
    struct patient patient;
    struct page page;
    if (!request_patient(request, &patient) || !listing_start(request, "observations", &page))
        return false;
    store_observations_list(request->store, patient.id, &page, set_item, request);
    return listing_finish(request, &page);
}

/* Finishes the fields and loads the set, which must be whose the request expects. */
static bool set_as_expected(struct request *request, struct observation_set *set)
{
    struct expectation expected = expectation_take(&request->fields);
    if (!fields_finish(&request->fields))
        return false;
    if (!store_observations_load(request->store, request->id, set))
        return problem_set(&request->problem, PROBLEM_NOT_FOUND,
                           "There is no set of observations %ld", request->id);
    return expectation_holds(expected, "set", set->patient, &request->problem) &&
           (!set->voided || problem_set(&request->problem, PROBLEM_CONFLICT,
                                        "These observations have been voided"));
}

static bool set_void(struct request *request)
{
    struct observation_set set = {0};
    struct reading reading;
    char reason[NOTE_MAX + 1] = "";
    fields_note(&request->fields, "reason", reason);
    if (!set_as_expected(request, &set) || !store_reading_load(request->store, set.id, &reading) ||
        !station_reading_void(request->station, &request->actor, &reading, reason,
                              &request->problem))
        return false;
    set_item(request, &set);
    return true;
}

static bool set_tell(struct request *request)
{
    struct observation_set set = {0};
    char whom[TOLD_MAX + 1] = "";
    FIELDS_TEXT(&request->fields, "whom", whom);
    if (!set_as_expected(request, &set) ||
        !station_observations_tell(request->station, &request->actor, &set, whom,
                                   &request->problem))
        return false;
    set_item(request, &set);
    return true;
}

static bool bands_get(struct request *request)
{
    news2_bands_json(&request->answer);
    return true;
}

static void limits_item(void *json, int64_t from, const struct limits *limits)
{
    json_object(json, NULL);
    json_time(json, "from", from);
    limits_json(json, "limits", limits);
    json_object_end(json);
}

static bool limits_history_get(struct request *request)
{
    struct patient patient;
    struct json *json = &request->answer;
    if (!request_patient(request, &patient))
        return false;
    json_object(json, NULL);
    json_array(json, "limits");
    store_limits_history(request->store, patient.id, limits_item, json);
    json_array_end(json);
    json_object_end(json);
    return true;
}

const struct route observation_routes[] = {
    {"GET", API "/patients/{id}/observations", sets_list, .access = ACCESS_VIEWER},
    {"POST", API "/observations/{id}/void", set_void, .access = ACCESS_NURSE},
    {"POST", API "/observations/{id}/told", set_tell, .access = ACCESS_NURSE},
    {"GET", API "/news2/bands", bands_get, .access = ACCESS_VIEWER},
    {"GET", API "/patients/{id}/limits/history", limits_history_get, .access = ACCESS_VIEWER},
    {0},
};
