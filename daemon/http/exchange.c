#include "daemon/http/exchange.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/formats/fhir/resources.h"
#include "daemon/http/router.h"
#include "daemon/http/server.h"
#include "daemon/store/patients.h"

enum {
    FILE_TIMEOUTS = 10,
    /* So much of a refused body is read and dropped, or its sender would never see the refusal. */
    REFUSED_BODY_MOST = 1024 * 1024,
};

struct deadline {
    LIST_ENTRY(deadline) link;
    int socket;
    int64_t due; /* steady */
};

/* Gives the connection so many timeouts from now; 0 for as long as it likes. */
static void deadline_set(const struct deadlines *deadlines, struct MHD_Connection *connection,
                         int timeouts)
{
    struct deadline *own =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    own->due =
        timeouts ? clock_now(deadlines->clock).steady + timeouts * deadlines->timeout : INT64_MAX;
}

void deadlines_on_connection(void *deadlines, struct MHD_Connection *connection, void **deadline,
                             enum MHD_ConnectionNotificationCode code)
{
    struct deadlines *owner = deadlines;
    struct deadline *own = *deadline;
    if (code == MHD_CONNECTION_NOTIFY_CLOSED) {
        LIST_REMOVE(own, link);
        free(own);
        return;
    }
    *deadline = own = memory_new(sizeof *own);
    own->socket =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    LIST_INSERT_HEAD(&owner->all, own, link);
    deadline_set(owner, connection, 1);
}

void deadlines_enforce(struct deadlines *deadlines)
{
    int64_t now = clock_now(deadlines->clock).steady;
    struct deadline *deadline;
    LIST_FOREACH (deadline, &deadlines->all, link)
        if (now > deadline->due)
            shutdown(deadline->socket, SHUT_RDWR);
}

static const char *const standing_headers[][2] = {
    {"Cache-Control", "no-store"},
    {"Content-Security-Policy", "default-src 'self'; object-src 'none'; base-uri 'none'; "
                                "form-action 'self'; frame-ancestors 'none'"},
    {"Referrer-Policy", "same-origin"},
    {"X-Content-Type-Options", "nosniff"},
};

/* Names a patient only to someone who is signed in, and so may see every name. */
static void detail_write(struct json *json, struct request *request)
{
    const struct problem *problem = &request->problem;
    struct patient patient;
    struct buffer named = {0};
    if (problem->patient && request->actor.role >= ROLE_VIEWER &&
        store_patient_load(request->station->store, problem->patient, &patient))
        problem_name(&named, problem, &patient);
    json_text(json, "detail", named.size ? named.data : problem->detail);
    buffer_free(&named);
}

/* RFC 9457, or an OperationOutcome. Whatever the handler had begun is dropped. */
static void problem_write(struct request *request)
{
    assert(request->problem.kind >= 400); /* it becomes the status */
    if (request->response)
        MHD_destroy_response(request->response);
    request->response = NULL;
    request->status = request->problem.kind;
    if (request->problem.kind == PROBLEM_UNAUTHENTICATED)
        answer_header(request, "WWW-Authenticate", "Bearer");
    struct json *json = &request->answer;
    buffer_truncate(&json->text, 0);
    request->content_type = request->fhir ? FHIR_MEDIA_TYPE : "application/problem+json";
    if (request->fhir) {
        fhir_outcome_write(json, &request->problem);
        return;
    }
    json_object(json, NULL);
    json_text(json, "type", "about:blank");
    json_text(json, "title", MHD_get_reason_phrase_for(request->status));
    json_integer(json, "status", request->status);
    detail_write(json, request);
    json_object_end(json);
}

static void headers_add(struct request *request)
{
    struct MHD_Response *response = request->response;
    for (size_t at = 0; at < request->headers.size;) {
        const char *name = request->headers.data + at, *value = name + strlen(name) + 1;
        at += strlen(name) + strlen(value) + 2;
        /* A session that could not be stored must not reach the browser. */
        if (!request->problem.kind || strcmp(name, "Set-Cookie") != 0)
            MHD_add_response_header(response, name, value);
    }
    if (request->status != MHD_HTTP_NO_CONTENT)
        MHD_add_response_header(response, "Content-Type", request->content_type);
    for (size_t i = 0; i < COUNT_OF(standing_headers); i++)
        if (!MHD_get_response_header(response, standing_headers[i][0]))
            MHD_add_response_header(response, standing_headers[i][0], standing_headers[i][1]);
}

/* Turns what a handler has left in a request into the response. */
static enum MHD_Result answer_send(struct request *request)
{
    assert(!request->deferrals); /* nothing else is still writing the answer */
    if (request->problem.kind)
        problem_write(request);
    struct buffer *text = &request->answer.text;
    if (!request->response) {
        request->response = memory_check(
            MHD_create_response_from_buffer(text->size, text->data, MHD_RESPMEM_MUST_FREE));
        *text = (struct buffer){0};
    }
    headers_add(request);
    return MHD_queue_response(request->connection, request->status, request->response);
}

/* Only here is the target seen undecoded. Later a %00 would cut it short, and a %2F pass for a /.
 */
void *exchange_begin(void *context, const char *target, struct MHD_Connection *connection)
{
    struct http *http = context;
    struct request *request = memory_new(sizeof *request);
    *request = (struct request){.http = http,
                                .connection = connection,
                                .now = clock_now(http->station->clock),
                                .store = http->reader,
                                .station = http->station,
                                .status = MHD_HTTP_OK,
                                .content_type = "application/json"};
    request->fhir = target && text_starts(target, FHIR "/");
    if (request->fhir)
        request->content_type = FHIR_MEDIA_TYPE;
    const char *slash = target ? strcasestr(target, "%2f") : NULL;
    if (target && (strstr(target, "%00") || (slash && slash < target + strcspn(target, "?"))))
        problem_set(&request->problem, PROBLEM_MALFORMED,
                    "The address holds an escaped NUL or slash");
    return request;
}

void exchange_end(void *deadlines, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode why)
{
    (void)why;
    deadline_set(deadlines, connection, 1);
    struct request *request = *state;
    if (!request)
        return;
    if (request->response)
        MHD_destroy_response(request->response);
    if (request->forget)
        request->forget(request->kept);
    cJSON_Delete(request->fields.object);
    buffer_free(&request->body);
    buffer_free(&request->answer.text);
    buffer_free(&request->headers);
    free(request);
    *state = NULL;
}

/* Notes a body that is too large. Returns whether it is still worth reading to its end. */
static bool body_size_check(struct request *request, size_t size)
{
    size_t most = router_body_max(request);
    if (size > most)
        problem_set(&request->problem, PROBLEM_TOO_LARGE, "The body is larger than %zu KiB",
                    most / 1024);
    return size <= most + REFUSED_BODY_MOST;
}

static enum MHD_Result headers_take(struct request *request, const char *method, const char *path)
{
    request->stage = REQUEST_RECEIVING;
    if (!request->problem.kind)
        router_admit(request, method, path);
    if (!request->problem.kind && request->route->file_max)
        deadline_set(&request->http->deadlines, request->connection, FILE_TIMEOUTS);
    const char *length = request_header(request, "Content-Length");
    int64_t size;
    if (length && text_to_integer(length, &size) && !body_size_check(request, (size_t)size))
        return answer_send(request);
    return MHD_YES;
}

static enum MHD_Result body_take(struct request *request, const char *piece, size_t *size)
{
    request->received += *size;
    if (!body_size_check(request, request->received))
        return MHD_NO;
    if (!request->problem.kind)
        buffer_add(&request->body, piece, *size);
    assert(request->body.size <= router_body_max(request));
    *size = 0;
    return MHD_YES;
}

enum MHD_Result exchange_continue(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *piece, size_t *size, void **state)
{
    (void)version;
    struct http *http = context;
    struct request *request = *state;
    if (request->stage == REQUEST_NEW)
        return headers_take(request, method, path);
    if (*size)
        return body_take(request, piece, size);
    if (request->stage == REQUEST_RECEIVING) {
        request->stage = REQUEST_HANDLED;
        deadline_set(&http->deadlines, connection, 0);
        if (http->stopping)
            problem_set(&request->problem, PROBLEM_UNAVAILABLE, "The station is stopping");
        if (!request->problem.kind)
            router_run(request);
    }
    return request->deferrals ? MHD_YES : answer_send(request);
}
