#include "daemon/http/board.h"
#include "daemon/http/events.h"
#include "daemon/http/router.h"
#include "daemon/http/shadow.h"
#include "daemon/store/readings.h"

static bool ward_get(struct request *request)
{
    return request_view_live(request, board_answer, NULL);
}

static bool stats_get(struct request *request)
{
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_object(json, "readings");
    for (int verdict = 0; verdict < VERDICT_COUNT; verdict++)
        json_integer(json, verdict_name(verdict), store_verdict_count(request->store, verdict));
    json_object_end(json);
    json_object_end(json);
    return true;
}

static bool health_get(struct request *request)
{
    const struct station *station = request->station;
    if (*station->storage_fault)
        return problem_set(&request->problem, PROBLEM_UNAVAILABLE,
                           "The database cannot be written: %s", station->storage_fault);
    if (*station->broker_fault)
        return problem_set(&request->problem, PROBLEM_UNAVAILABLE, "No link to the broker: %s",
                           station->broker_fault);
    json_raw(&request->answer, NULL, "{\"status\":\"ok\"}");
    return true;
}

const struct route station_routes[] = {
    {"GET", API "/ward", ward_get, .access = ACCESS_VIEWER, .mode = ROUTE_DIRECT},
    {"GET", API "/events", events_watch, .access = ACCESS_VIEWER, .mode = ROUTE_DIRECT},
    {"GET", API "/stats", stats_get, .access = ACCESS_VIEWER},
    {"GET", "/healthz", health_get, .access = ACCESS_OPEN, .mode = ROUTE_DIRECT},
    {0},
};
