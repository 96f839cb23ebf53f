/* Finds a request's route, checks who is asking, and runs the handler. No handler checks access
 * itself, and a route that names no access is for administrators alone. */
#pragma once

#include "daemon/http/request.h"

#define API "/api/v1"
#define FHIR "/fhir"

enum { JSON_BODY_MAX = 64 * 1024 };

enum access { ACCESS_ADMIN, ACCESS_NURSE, ACCESS_VIEWER, ACCESS_OPEN };

enum route_mode {
    ROUTE_BY_METHOD, /* a GET is a query; anything else runs on the loop, in a transaction */
    ROUTE_QUERY,     /* on a worker, with one consistent view and no station */
    ROUTE_DIRECT,    /* on the loop, with no transaction; it may defer */
};

struct route {
    const char *method;
    const char *path; /* a segment may be {id} or {name}; a last {rest} takes all that is left */
    handler *handle;
    enum access access;
    enum route_mode mode;
    size_t file_max; /* where set, the body is a file of up to this size, and not JSON */
};

/* Each subject's routes, ending in {0}; and then NULL. */
extern const struct route *const route_tables[];

/* With the headers in: sets the route and the actor, or the problem. */
bool router_admit(struct request *request, const char *method, const char *path);

/* The most that an admitted request's body may hold. */
size_t router_body_max(const struct request *request);

/* With the body in: runs the handler, or has a worker run it. */
void router_run(struct request *request);

/* Gives the browser its session's secret; "" takes it away. */
void answer_session_cookie(struct request *request, const char *secret);
