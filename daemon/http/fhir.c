#include "daemon/http/fhir.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/text.h"
#include "daemon/formats/fhir/parameters.h"
#include "daemon/http/request.h"
#include "daemon/http/server.h"

enum { COUNT_DEFAULT = 100, HOST_MOST = 260 };

#define CURSOR "_cursor"

static bool is_made_of(const char *text, const char *punctuation)
{
    while (isalnum((unsigned char)*text) || (*text && strchr(punctuation, *text)))
        text++;
    return !*text;
}

/* The address of /fhir as the client knows it. */
static void fhir_base(const struct request *request, char base[FHIR_BASE_SIZE])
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
                            .kinds = ~0u,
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

/* What each kind of search can be asked. The CapabilityStatement is written from these tables. */

static bool patient_take(struct search *search, const char *value)
{
    int64_t id;
    if (text_starts(value, "Patient/"))
        value += strlen("Patient/");
    if (search->patient || !text_to_integer(value, &id) || id < 1)
        return false;
    search->patient = id;
    return true;
}

static bool identifier_take(struct search *search, const char *value)
{
    return !*search->identifier &&
           fhir_identifier_read(value, search->identifier, sizeof search->identifier);
}

static bool code_take(struct search *search, const char *value)
{
    for (int sign = 0; sign < FHIR_SIGN_COUNT; sign++) {
        const char *const *codes = fhir_signs[sign].codes;
        if (!fhir_tokens_hold(value, FHIR_LOINC, codes[0]) &&
            !(codes[1] && fhir_tokens_hold(value, FHIR_LOINC, codes[1])))
            search->kinds &= ~(1u << sign);
    }
    for (int survey = 0; survey < SURVEY_COUNT; survey++)
        if (!fhir_tokens_hold(value, fhir_surveys[survey].system, fhir_surveys[survey].code))
            search->kinds &= ~(1u << (FHIR_SIGN_COUNT + survey));
    search->kind_given = true;
    return true;
}

static bool category_take(struct search *search, const char *value)
{
    if (!fhir_tokens_hold(value, FHIR_CATEGORIES, "vital-signs"))
        search->kinds &= ~(unsigned)FHIR_SIGNS;
    if (!fhir_tokens_hold(value, FHIR_CATEGORIES, "survey"))
        search->kinds &= FHIR_SIGNS;
    search->kind_given = true;
    return true;
}

static bool status_take(struct search *search, const char *value)
{
    for (int status = 0; status < FHIR_STATUS_COUNT; status++)
        if (!fhir_tokens_hold(value, "http://hl7.org/fhir/observation-status",
                              fhir_statuses[status]))
            search->statuses &= ~(1u << status);
    search->status_given = true;
    return true;
}

static bool date_take(struct search *search, const char *value)
{
    return fhir_date_narrow(value, &search->page.after.at, &search->page.before.at);
}

static bool sort_take(struct search *search, const char *value)
{
    search->page.newest_first = *value == '-';
    return text_equal(value + search->page.newest_first, "date");
}

static bool count_take(struct search *search, const char *value)
{
    int64_t count;
    if (!text_to_integer(value, &count) || count < 1)
        return false;
    search->page.room = count < SEARCH_COUNT_MOST ? count : SEARCH_COUNT_MOST;
    return true;
}

static bool max_take(struct search *search, const char *value)
{
    return text_to_integer(value, &search->most_of_each) && search->most_of_each >= 1 &&
           search->most_of_each <= SEARCH_COUNT_MOST / FHIR_SIGN_COUNT;
}

static bool format_take(struct search *search, const char *value)
{
    (void)search;
    return strstr(value, "json") != NULL;
}

#define ONE_PATIENT "one patient, such as 7 or Patient/7"
#define CODES "one or more codes"

/* clang-format off */
static const struct search_parameter
    patient    = {"patient",    "reference", patient_take,    ONE_PATIENT},
    subject    = {"subject",    "reference", patient_take,    ONE_PATIENT},
    identifier = {"identifier", "token",     identifier_take, "one value of up to 64 bytes, with no system"},
    code       = {"code",       "token",     code_take,       CODES},
    category   = {"category",   "token",     category_take,   CODES},
    status     = {"status",     "token",     status_take,     CODES},
    date       = {"date",       "date",      date_take,       "a date or time, after eq, ge, gt, le, lt or nothing"},
    sort       = {"_sort",      NULL,        sort_take,       "date or -date"},
    count      = {"_count",     NULL,        count_take,      "a whole number from 1 up"},
    format     = {"_format",    NULL,        format_take,     "json"},
    max        = {"max",        NULL,        max_take,        "a whole number from 1 to 200"};
/* clang-format on */

#define PARAMETERS(...) ((const struct search_parameter *const[]){__VA_ARGS__, &format, NULL})

const struct search_kind patient_search = {"Patient", "", PARAMETERS(&identifier, &count)};
const struct search_kind device_search = {"Device", "", PARAMETERS(&identifier, &count)};
const struct search_kind observation_search = {
    "Observation", "",
    PARAMETERS(&patient, &subject, &code, &category, &status, &date, &sort, &count)};
const struct search_kind lastn_search = {
    "Observation", "/$lastn",
    PARAMETERS(&patient, &subject, &code, &category, &status, &date, &max)};

static void observation_members(struct json *json)
{
    json_array(json, "supportedProfile");
    for (int sign = 0; sign < FHIR_SIGN_COUNT; sign++) {
        char profile[sizeof FHIR_PROFILES + FHIR_ID_SIZE];
        snprintf(profile, sizeof profile, FHIR_PROFILES "%s", fhir_signs[sign].profile);
        json_text(json, NULL, profile);
    }
    json_array_end(json);
    json_raw(json, "operation",
             "[{\"name\":\"lastn\","
             "\"definition\":\"http://hl7.org/fhir/OperationDefinition/Observation-lastn\"}]");
}

static void resource_write(struct json *json, const struct search_kind *kind)
{
    json_object(json, NULL);
    json_text(json, "type", kind->resource);
    json_raw(json, "interaction", "[{\"code\":\"read\"},{\"code\":\"search-type\"}]");
    json_array(json, "searchParam");
    for (const struct search_parameter *const *at = kind->parameters; *at; at++) {
        if (!(*at)->type)
            continue;
        json_object(json, NULL);
        json_text(json, "name", (*at)->name);
        json_text(json, "type", (*at)->type);
        json_object_end(json);
    }
    json_array_end(json);
    if (kind == &observation_search)
        observation_members(json);
    json_object_end(json);
}

bool capabilities_get(struct request *request)
{
    struct json *json = &request->answer;
    char base[FHIR_BASE_SIZE];
    fhir_base(request, base);
    json_object(json, NULL);
    json_text(json, "resourceType", "CapabilityStatement");
    json_text(json, "status", "active");
    json_time(json, "date", request->now.wall);
    json_text(json, "kind", "instance");
    json_raw(json, "software", "{\"name\":\"cuffd\",\"version\":\"" CUFFD_VERSION "\"}");
    json_object(json, "implementation");
    json_text(json, "description", "Vital signs from a cuffd station, read-only");
    json_text(json, "url", base);
    json_object_end(json);
    json_text(json, "fhirVersion", "4.0.1");
    json_raw(json, "format", "[\"json\"]");
    json_array(json, "rest");
    json_object(json, NULL);
    json_text(json, "mode", "server");
    json_raw(json, "security", "{\"description\":\"Every request needs a bearer token.\"}");
    json_array(json, "resource");
    resource_write(json, &patient_search);
    resource_write(json, &device_search);
    resource_write(json, &observation_search);
    json_array_end(json);
    json_object_end(json);
    json_array_end(json);
    json_object_end(json);
    return true;
}
