#include "daemon/http/router.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "daemon/base/text.h"
#include "daemon/http/disk_outage.h"
#include "daemon/http/server.h"
#include "daemon/station/accounts.h"
#include "daemon/store/accounts.h"

#define COOKIE "cuffd_session"
#define LOOK "patient.opened"

/* Matches the segment at the start of `path` to the parameter at the start of `pattern`. */
static bool parameter_take(struct request *request, const char *pattern, const char *path,
                           size_t size)
{
    char segment[sizeof request->name];
    if (size == 0 || size >= sizeof segment)
        return false;
    text_copy(segment, size + 1, path);
    if (text_starts(pattern, "{id}"))
        return text_to_integer(segment, &request->id) && request->id > 0;
    TEXT_COPY(request->name, segment);
    return true;
}

static bool path_match(struct request *request, const char *pattern, const char *path)
{
    while (*pattern) {
        if (*pattern != '{') {
            if (*pattern++ != *path++)
                return false;
            continue;
        }
        assert(strchr(pattern, '}'));
        size_t size = text_equal(pattern, "{rest}") ? strlen(path) : strcspn(path, "/");
        if (!parameter_take(request, pattern, path, size))
            return false;
        pattern = strchr(pattern, '}') + 1;
        path += size;
    }
    return !*path;
}

/* Adds the methods of routes that match only by path to `allowed`. */
static const struct route *route_find(struct request *request, const char *method, const char *path,
                                      struct buffer *allowed)
{
    for (const struct route *const *table = route_tables; *table; table++)
        for (const struct route *route = *table; route->method; route++) {
            if (!path_match(request, route->path, path))
                continue;
            if (text_equal(route->method, method))
                return route;
            buffer_printf(allowed, "%s%s", allowed->size ? ", " : "", route->method);
        }
    return NULL;
}

/* Sets the actor from a bearer token or a browser's cookie; or sets the problem. */
static bool request_identify(struct request *request)
{
    static const char bearer[] = "Bearer ";
    const char *header = request_header(request, "Authorization");
    const char *secret = MHD_lookup_connection_value(request->connection, MHD_COOKIE_KIND, COOKIE);
    bool by_token = header && strncasecmp(header, bearer, strlen(bearer)) == 0;
    if (by_token)
        secret = header + strlen(bearer);
    if (!secret)
        return problem_set(&request->problem, PROBLEM_UNAUTHENTICATED,
                           "Sign in, or send the header Authorization: Bearer TOKEN");
    struct store *store = http_live_store(request->http);
    store_begin(store);
    bool known = credential_check(store, by_token ? CREDENTIAL_TOKEN : CREDENTIAL_SESSION, secret,
                                  request->now.wall, &request->actor);
    if (!store_commit(store))
        return problem_set(&request->problem, PROBLEM_UNAVAILABLE,
                           "The database cannot be read: %s", store_error(store));
    return known || problem_set(&request->problem, PROBLEM_UNAUTHENTICATED, "%s",
                                by_token ? "That token is not valid" : "The session has ended");
}

/* False where a browser says that another site's page made the request. */
static bool request_is_same_site(const struct request *request)
{
    const char *site = request_header(request, "Sec-Fetch-Site");
    if (site)
        return text_equal(site, "same-origin");
    /* Browsers send the header above only to HTTPS and to loopback. */
    const char *origin = request_header(request, "Origin"), *host = request_header(request, "Host");
    const char *authority = origin ? strstr(origin, "://") : NULL;
    return !origin || (authority && host && strcasecmp(authority + strlen("://"), host) == 0);
}

static bool access_check(struct request *request)
{
    static const enum role least[] = {
        [ACCESS_ADMIN] = ROLE_ADMIN, [ACCESS_NURSE] = ROLE_NURSE, [ACCESS_VIEWER] = ROLE_VIEWER};
    enum access access = request->route->access;
    if (!text_equal(request->route->method, "GET") && !request_is_same_site(request))
        return problem_set(&request->problem, PROBLEM_FORBIDDEN,
                           "A page of another site may not make changes here");
    if (access == ACCESS_OPEN)
        return true;
    if (!request_identify(request))
        return false;
    return request->actor.role >= least[access] ||
           problem_set(&request->problem, PROBLEM_FORBIDDEN, "This needs the role %s",
                       role_names[least[access]]);
}

bool router_admit(struct request *request, const char *method, const char *path)
{
    struct buffer allowed = {0};
    request->route =
        route_find(request, text_equal(method, "HEAD") ? "GET" : method, path, &allowed);
    if (!request->route && allowed.size) {
        answer_header(request, "Allow", allowed.data);
        problem_set(&request->problem, PROBLEM_METHOD, "This path takes %s", allowed.data);
    } else if (!request->route) {
        problem_set(&request->problem, PROBLEM_NOT_FOUND, "There is nothing at %.200s", path);
    }
    buffer_free(&allowed);
    return request->route && access_check(request);
}

size_t router_body_max(const struct request *request)
{
    return request->route && request->route->file_max ? request->route->file_max : JSON_BODY_MAX;
}

static bool body_parse(struct request *request)
{
    struct span text = {request->body.data, request->body.size};
    request->fields.problem = &request->problem;
    if (request->route->file_max)
        return true;
    request->fields.object = json_parse(text.size ? text : span_of("{}"), &request->problem);
    return cJSON_IsObject(request->fields.object) ||
           problem_set(&request->problem, PROBLEM_MALFORMED, "The body must be a JSON object");
}

static bool look_record(struct request *request)
{
    station_audit(request->station, &request->actor, LOOK, request->patient_shown, "their record");
    return true;
}

/* An open page asks again and again, which is one look and not many. A full disk must not keep a
 * nurse from the record, so a failed audit stops nothing. */
static bool look_audit(struct request *request)
{
    struct audit_entry recent = {.time = request->now.wall - 10 * MINUTE_MS,
                                 .actor = request->actor.name,
                                 .action = LOOK,
                                 .patient = request->patient_shown};
    if (recent.patient && !store_audit_holds(http_live_store(request->http), &recent))
        request_change_live(request, look_record);
    request->problem.kind = PROBLEM_NONE;
    return true;
}

void router_run(struct request *request)
{
    assert(request->route && !request->problem.kind); /* it has been admitted */
    const struct route *route = request->route;
    if (!body_parse(request))
        return;
    if (route->mode == ROUTE_DIRECT)
        route->handle(request);
    else if (route->mode == ROUTE_QUERY || text_equal(route->method, "GET"))
        request_offload(request, route->handle, look_audit);
    else
        request_change(request, route->handle);
}

void answer_session_cookie(struct request *request, const char *secret)
{
    char cookie[SECRET_SIZE + 100];
    snprintf(cookie, sizeof cookie, COOKIE "=%s; Path=/; Max-Age=%ld; HttpOnly; SameSite=Strict%s",
             secret, *secret ? SESSION_LASTS(request->actor.role) / SECOND_MS : 0,
             request->http->settings->key ? "; Secure" : "");
    answer_header(request, "Set-Cookie", cookie);
}

/* Every route there is, by subject. Each table stands at the end of the file of that name. */

extern const struct route account_routes[];
extern const struct route alarm_routes[];
extern const struct route import_routes[];
extern const struct route cuff_routes[];
extern const struct route trend_routes[];
extern const struct route notification_routes[];
extern const struct route fhir_routes[];
extern const struct route monitoring_routes[];
extern const struct route dashboard_routes[];
extern const struct route ward_routes[];
extern const struct route observation_routes[];
extern const struct route note_routes[];
extern const struct route quiet_routes[];
extern const struct route patient_routes[];
extern const struct route reading_routes[];
extern const struct route simulation_routes[];
extern const struct route sink_routes[];
extern const struct route health_routes[];
extern const struct route waveform_routes[];

/* clang-format off */
const struct route *const route_tables[] = {
    account_routes,
    alarm_routes,
    import_routes,
    cuff_routes,
    trend_routes,
    notification_routes,
    fhir_routes,
    monitoring_routes,
    dashboard_routes,
    ward_routes,
    observation_routes,
    note_routes,
    quiet_routes,
    patient_routes,
    reading_routes,
    simulation_routes,
    sink_routes,
    health_routes,
    waveform_routes,
    NULL,
};
/* clang-format on */
