#include "daemon/http/answer.h"

#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/formats/fhir/resources.h"

static const char *const standing_headers[][2] = {
    {"Cache-Control", "no-store"},
    {"Content-Security-Policy", "default-src 'self'; object-src 'none'; base-uri 'none'; "
                                "form-action 'self'; frame-ancestors 'none'"},
    {"Referrer-Policy", "same-origin"},
    {"X-Content-Type-Options", "nosniff"},
};

/* RFC 9457, or an OperationOutcome. Whatever the handler had begun is dropped. */
static void problem_write(struct request *request)
{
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
    json_text(json, "detail", request->problem.detail);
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

enum MHD_Result answer_send(struct request *request)
{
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
