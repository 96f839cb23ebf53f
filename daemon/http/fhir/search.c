#include "daemon/http/fhir/search.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/text.h"
#include "daemon/http/listing.h"
#include "daemon/http/server.h"

enum { COUNT_DEFAULT = 100, HOST_MOST = 260 };

#define CURSOR "_cursor"

static bool is_made_of(const char *text, const char *punctuation)
{
    while (isalnum((unsigned char)*text) || (*text && strchr(punctuation, *text)))
        text++;
    return !*text;
}

void fhir_base(const struct request *request, char base[FHIR_BASE_SIZE])
{
    const char *host = request_header(request, "Host");
    const char *forwarded = request_header(request, "X-Forwarded-Proto");
    bool secure = (forwarded && text_equal(forwarded, "https")) ||
                  MHD_get_connection_info(request->connection, MHD_CONNECTION_INFO_PROTOCOL);
    const char *scheme = secure ? "https" : "http";
    if (host && *host && strlen(host) <= HOST_MOST && is_made_of(host, ".-_:[]"))
        snprintf(base, FHIR_BASE_SIZE, "%s://%s/fhir", scheme, host);
    else
        snprintf(base, FHIR_BASE_SIZE, "%s://localhost:%d/fhir", scheme, request->http->port);
}

static void query_add(struct buffer *query, const char *name, const char *value)
{
    buffer_printf(query, "%c%s=", query->size ? '&' : '?', name);
    for (const char *at = value; *at; at++)
        if (is_made_of((char[]){*at, '\0'}, "-._:,"))
            buffer_add(query, at, 1);
        else
            buffer_printf(query, "%%%02X", (unsigned char)*at);
}

static enum MHD_Result parameter_take(void *context, enum MHD_ValueKind where, const char *name,
                                      const char *value)
{
    (void)where;
    struct search *search = context;
    struct problem *problem = &search->request->problem;
    if (!*name || text_equal(name, CURSOR))
        return MHD_YES;
    const struct search_parameter *const *known = search->kind->parameters;
    while (*known && !text_equal((*known)->name, name))
        known++;
    if (!*known)
        problem_set(problem, PROBLEM_MALFORMED, "%s%s has no parameter %.100s",
                    search->kind->resource, search->kind->operation, name);
    else if (!value || !*value || !(*known)->take(search, value))
        problem_set(problem, PROBLEM_MALFORMED, "%s must be %s", name, (*known)->rule);
    else
        query_add(&search->query, name, value);
    return MHD_YES;
}

static bool parameters_read(struct search *search)
{
    struct request *request = search->request;
    MHD_get_connection_values(request->connection, MHD_GET_ARGUMENT_KIND, parameter_take, search);
    const char *cursor = request_argument(request, CURSOR);
    struct position position;
    if (cursor && cursor_parse(cursor, &position))
        page_resume(&search->page, position);
    else if (cursor)
        problem_set(&request->problem, PROBLEM_MALFORMED, CURSOR " must come from a `next` link");
    return !request->problem.kind;
}

/* `cursor` may be NULL. */
static void link_write(const struct search *search, const char *relation, const char *cursor)
{
    struct json *json = &search->request->answer;
    struct buffer url = {0};
    buffer_printf(&url, "%s/%s%s%s", search->base, search->kind->resource, search->kind->operation,
                  search->query.size ? search->query.data : "");
    if (cursor)
        buffer_printf(&url, "%c" CURSOR "=%s", search->query.size ? '&' : '?', cursor);
    json_object(json, NULL);
    json_text(json, "relation", relation);
    json_text(json, "url", url.data);
    json_object_end(json);
    buffer_free(&url);
}

static void bundle_write(struct search *search, void (*find)(struct search *search))
{
    struct json *json = &search->request->answer;
    json_object(json, NULL);
    json_text(json, "resourceType", "Bundle");
    json_text(json, "type", "searchset");
    json_time(json, "timestamp", search->request->now.wall);
    find(search);
    if (search->has_entries)
        json_array_end(json);
    json_array(json, "link");
    link_write(search, "self", request_argument(search->request, CURSOR));
    char cursor[CURSOR_SIZE];
    if (cursor_after(&search->page, cursor))
        link_write(search, "next", cursor);
    json_array_end(json);
    json_object_end(json);
}

bool search_run(struct request *request, const struct search_kind *kind,
                void (*find)(struct search *search))
{
    struct search search = {.request = request,
                            .kind = kind,
                            .page = page_between(INT64_MIN, INT64_MAX, COUNT_DEFAULT),
                            .signs = ~0u,
                            .statuses = ~0u,
                            .most_of_each = 1};
    fhir_base(request, search.base);
    if (parameters_read(&search))
        bundle_write(&search, find);
    buffer_free(&search.query);
    return !request->problem.kind;
}

void search_entry(struct search *search, const char *id)
{
    struct json *json = &search->request->answer;
    if (!search->has_entries)
        json_array(json, "entry");
    search->has_entries = true;
    char url[FHIR_BASE_SIZE + 2 * FHIR_ID_SIZE];
    snprintf(url, sizeof url, "%s/%s/%s", search->base, search->kind->resource, id);
    json_object(json, NULL);
    json_text(json, "fullUrl", url);
}

void search_entry_end(struct search *search)
{
    struct json *json = &search->request->answer;
    json_raw(json, "search", "{\"mode\":\"match\"}");
    json_object_end(json);
}
