/* Wards and their beds, and two patients changing places. */
#include "daemon/station/wards.h"

#include "daemon/formats/wards.h"
#include "daemon/http/router.h"
#include "daemon/store/wards.h"

static bool wards_list(struct request *request)
{
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_array(json, "wards");
    store_wards_list(request->store, ward_json, json);
    json_array_end(json);
    json_null(json, "next");
    json_object_end(json);
    return true;
}

static bool request_ward(struct request *request, struct ward *ward)
{
    return store_ward_load(request->store, request->id, ward) ||
           problem_set(&request->problem, PROBLEM_NOT_FOUND, "There is no ward %ld", request->id);
}

/* Releases `ward`. */
static bool ward_save(struct request *request, struct ward *ward)
{
    ward_fields_read(&request->fields, ward);
    bool saved = fields_finish(&request->fields) &&
                 station_ward_save(request->station, &request->actor, ward, &request->problem);
    if (saved)
        ward_json(&request->answer, ward);
    ward_free(ward);
    return saved;
}

static bool ward_add(struct request *request)
{
    request->status = MHD_HTTP_CREATED;
    return ward_save(request, &(struct ward){0});
}

static bool ward_edit(struct request *request)
{
    struct ward ward;
    return request_ward(request, &ward) && ward_save(request, &ward);
}

static bool ward_remove(struct request *request)
{
    struct ward ward;
    bool removed = request_ward(request, &ward) &&
                   station_ward_remove(request->station, &request->actor, &ward, &request->problem);
    ward_free(&ward);
    request->status = MHD_HTTP_NO_CONTENT;
    return removed;
}

static bool patients_swap(struct request *request)
{
    struct swap swap;
    swap_fields_read(&request->fields, request->now.wall, &swap);
    request->status = MHD_HTTP_NO_CONTENT;
    return fields_finish(&request->fields) &&
           station_swap(request->station, &request->actor, &swap, &request->problem);
}

const struct route ward_routes[] = {
    {"GET", API "/wards", wards_list, .access = ACCESS_VIEWER},
    {"POST", API "/wards", ward_add, .access = ACCESS_ADMIN},
    {"PATCH", API "/wards/{id}", ward_edit, .access = ACCESS_ADMIN},
    {"DELETE", API "/wards/{id}", ward_remove, .access = ACCESS_ADMIN},
    {"POST", API "/swaps", patients_swap, .access = ACCESS_NURSE},
    {0},
};
