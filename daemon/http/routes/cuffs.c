/* Listing cuffs, putting them on patients, taking them off, and starting or stopping one. */
#include "daemon/station/assignments.h"

#include "daemon/formats/records.h"
#include "daemon/http/commands.h"
#include "daemon/http/request.h"
#include "daemon/http/router.h"
#include "daemon/store/assignments.h"
#include "daemon/store/cuffs.h"

static void cuff_write(void *context, const struct cuff *cuff)
{
    struct request *request = context;
    struct json *json = &request->answer;
    struct assignment worn = {0};
    store_assignment_of_cuff(request->store, cuff->device, &worn);
    json_object(json, NULL);
    cuff_members(json, cuff);
    json_id_or_null(json, "patient", worn.patient);
    json_time_or_null(json, "from", worn.start);
    json_object_end(json);
}

static bool cuffs_list(struct request *request)
{
    struct page page;
    if (!listing_start(request, "cuffs", &page))
        return false;
    store_cuffs_list(request->store, &page, cuff_write, request);
    return listing_finish(request, &page);
}

static bool cuff_assign(struct request *request)
{
    struct fields *fields = &request->fields;
    struct assignment assignment = {.patient = request->id, .start = request->now.wall};
    bool move = false;
    fields_require(fields, "device");
    FIELDS_TEXT(fields, "device", assignment.device);
    fields_time(fields, "from", request->now.wall, &assignment.start);
    fields_bool(fields, "move", &move);
    struct expectation expected = expectation_take(fields);
    if (!fields_finish(fields))
        return false;
    struct assignment worn;
    bool is_worn = store_assignment_of_cuff(request->store, assignment.device, &worn);
    if (!expectation_holds(expected, "cuff", is_worn ? worn.patient : 0, &request->problem) ||
        !station_cuff_assign(request->station, &request->actor, &assignment, move,
                             &request->problem))
        return false;
    struct cuff cuff;
    store_cuff_load(request->store, assignment.device, &cuff);
    request->status = MHD_HTTP_CREATED;
    cuff_write(request, &cuff);
    return true;
}

static bool cuff_take_off(struct request *request)
{
    request->status = MHD_HTTP_NO_CONTENT;
    return station_cuff_take_off(request->station, &request->actor, request->id, request->name,
                                 &request->problem);
}

static bool cuff_measure(struct request *request)
{
    return commands_ask(request, COMMAND_MEASURE);
}

static bool cuff_stop(struct request *request)
{
    return commands_ask(request, COMMAND_STOP);
}

const struct route cuff_routes[] = {
    {"GET", API "/cuffs", cuffs_list, .access = ACCESS_VIEWER},
    {"POST", API "/patients/{id}/cuffs", cuff_assign, .access = ACCESS_NURSE},
    {"DELETE", API "/patients/{id}/cuffs/{name}", cuff_take_off, .access = ACCESS_NURSE},
    {"POST", API "/cuffs/{name}/measure", cuff_measure, .access = ACCESS_NURSE,
     .mode = ROUTE_DIRECT},
    {"POST", API "/cuffs/{name}/stop", cuff_stop, .access = ACCESS_NURSE, .mode = ROUTE_DIRECT},
    {0},
};
