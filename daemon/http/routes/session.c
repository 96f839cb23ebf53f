#include "daemon/http/identity.h"
#include "daemon/http/router.h"
#include "daemon/station/access.h"

static bool session_get(struct request *request)
{
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_text(json, "name", request->actor.name);
    json_text(json, "role", role_names[request->actor.role]);
    json_object_end(json);
    return true;
}

static bool session_start(struct request *request)
{
    char secret[4 * SECRET_SIZE] = "";
    fields_require(&request->fields, "token");
    FIELDS_TEXT(&request->fields, "token", secret);
    if (!fields_finish(&request->fields))
        return false;
    if (!credential_check(request->store, CREDENTIAL_TOKEN, secret, request->now.wall,
                          &request->actor))
        return problem_set(&request->problem, PROBLEM_UNAUTHENTICATED, "That token is not valid");
    store_sessions_end(request->store, 0, request->now.wall);
    station_credential_issue(request->station, CREDENTIAL_SESSION, &request->actor, secret);
    station_audit(request->station, &request->actor, "session.started", 0, "with a token");
    answer_session_cookie(request, secret);
    return session_get(request);
}

static bool session_end(struct request *request)
{
    store_sessions_end(request->store, request->actor.credential, request->now.wall);
    answer_session_cookie(request, "");
    request->status = MHD_HTTP_NO_CONTENT;
    return true;
}

const struct route session_routes[] = {
    {"POST", API "/session", session_start, .access = ACCESS_OPEN},
    {"GET", API "/session", session_get, .access = ACCESS_VIEWER, .mode = ROUTE_DIRECT},
    {"DELETE", API "/session", session_end, .access = ACCESS_VIEWER},
    {0},
};
