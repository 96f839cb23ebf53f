#include "daemon/http/exchange.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/formats/fhir/resources.h"
#include "daemon/http/answer.h"
#include "daemon/http/router.h"
#include "daemon/http/server.h"

enum {
    FILE_TIMEOUTS = 10,
    /* So much of a refused body is read and dropped, or its sender would never see the refusal. */
    REFUSED_BODY_MOST = 1024 * 1024,
};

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
