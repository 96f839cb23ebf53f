#include "daemon/http/request.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/zone.h"
#include "daemon/http/server.h"

enum { LIMIT_DEFAULT = 100, LIMIT_MOST = 1000 };

const char *request_header(const struct request *request, const char *name)
{
    return MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, name);
}

const char *request_argument(const struct request *request, const char *name)
{
    return MHD_lookup_connection_value(request->connection, MHD_GET_ARGUMENT_KIND, name);
}

bool argument_integer(struct request *request, const char *name, int64_t least, int64_t most,
                      int64_t *value)
{
    assert(least <= most);
    const char *text = request_argument(request, name);
    int64_t given;
    if (!text)
        return false;
    if (!text_to_integer(text, &given) || given < least || given > most)
        return problem_set(&request->problem, PROBLEM_INVALID,
                           most == INT64_MAX ? "%s must be a whole number from %ld up"
                                             : "%s must be a whole number from %ld to %ld",
                           name, least, most);
    *value = given;
    return true;
}

bool argument_bool(struct request *request, const char *name, bool *value)
{
    const char *text = request_argument(request, name);
    if (!text)
        return false;
    if (!text_equal(text, "true") && !text_equal(text, "false"))
        return problem_set(&request->problem, PROBLEM_INVALID, "%s must be true or false", name);
    *value = text_equal(text, "true");
    return true;
}

bool argument_choice(struct request *request, const char *name, const char *const *words,
                     size_t count, int *choice)
{
    const char *text = request_argument(request, name);
    if (!text)
        return false;
    int found = text_find(text, words, count);
    if (found >= 0) {
        *choice = found;
        return true;
    }
    struct buffer list = {0};
    list_write(&list, words, count);
    problem_set(&request->problem, PROBLEM_INVALID, "%s must be one of %s", name, list.data);
    buffer_free(&list);
    return false;
}

static bool argument_time(struct request *request, const char *name, int64_t *time)
{
    const char *given = request_argument(request, name);
    if (!given)
        return false;
    char text[64];
    TEXT_COPY(text, given);
    /* The + of an offset arrives as a space unless it was escaped. */
    char *space = strrchr(text, ' ');
    if (space && space - text >= (ptrdiff_t)strlen("2026-03-01T08:15"))
        *space = '+';
    enum sent_time kind = json_to_time(&(cJSON){.type = cJSON_String, .valuestring = text}, time);
    if (kind == SENT_TIME_UNREADABLE)
        return problem_set(&request->problem, PROBLEM_INVALID,
                           "%s must be a time such as 2026-03-01T08:15:00Z", name);
    if (kind == SENT_TIME_LOCAL)
        *time = zone_from_local(*time, request->now.wall);
    return true;
}

bool argument_period(struct request *request, struct period *period)
{
    *period = (struct period){INT64_MIN, INT64_MAX};
    argument_time(request, "from", &period->start);
    argument_time(request, "to", &period->end);
    if (period->start > period->end)
        problem_set(&request->problem, PROBLEM_INVALID, "from must not be later than to");
    return !request->problem.kind;
}

void answer_header(struct request *request, const char *name, const char *value)
{
    assert(*name && !strpbrk(name, ": \r\n"));
    buffer_add(&request->headers, name, strlen(name) + 1);
    buffer_add(&request->headers, value, strlen(value) + 1);
}

void request_defer(struct request *request)
{
    if (!request->deferrals++)
        MHD_suspend_connection(request->connection);
}

void request_finish(struct request *request)
{
    assert(request->deferrals > 0);
    if (--request->deferrals)
        return;
    MHD_resume_connection(request->connection);
    http_wake(request->http);
}

/* What a failing store did not find is no fault of the caller's, so this replaces any problem. */
static bool storage_problem(struct request *request, const char *verb)
{
    request->problem.kind = PROBLEM_NONE;
    return problem_set(&request->problem, PROBLEM_UNAVAILABLE, "The database cannot be %s: %s",
                       verb, store_error(request->store));
}

static void offload_work(void *context, void *store)
{
    struct request *request = context;
    assert(!request->station); /* a worker must not reach the station */
    request->store = store;
    store_begin(store);
    request->work(request);
    if (!store_commit(store))
        storage_problem(request, "read");
}

static void offload_done(void *context)
{
    struct request *request = context;
    request->station = request->http->station;
    request->store = request->http->reader;
    if (request->then && !request->problem.kind)
        request->then(request);
    request_finish(request);
}

void request_offload(struct request *request, handler *work, handler *then)
{
    assert(request->station); /* on the loop, so its one job is free */
    request_defer(request);
    request->work = work;
    request->then = then;
    request->station = NULL;
    request->job = (struct job){.work = offload_work, .done = offload_done, .context = request};
    workers_submit(request->http->workers, &request->job);
}

bool request_change(struct request *request, handler *change)
{
    assert(request->station); /* on the loop: a worker must never write */
    struct station *station = request->station;
    /* A small change might fit on the disk, but the shadow would go on judging without it. */
    if (*station->storage_fault)
        return problem_set(&request->problem, PROBLEM_UNAVAILABLE,
                           "The database cannot be written: %s", station->storage_fault);
    request->store = station->store;
    station_begin(station);
    request->now = station->now;
    if (!change(request) && !store_error(station->store)) {
        station_rollback(station);
        return false;
    }
    return station_commit(station) || storage_problem(request, "written");
}

bool cursor_parse(const char *cursor, struct position *position)
{
    char time[CURSOR_SIZE];
    TEXT_COPY(time, cursor);
    char *id = strchr(time, '_');
    if (!id)
        return false;
    *id++ = '\0';
    return text_to_integer(time, &position->at) && text_to_integer(id, &position->id);
}

const char *cursor_after(const struct page *page, char cursor[CURSOR_SIZE])
{
    snprintf(cursor, CURSOR_SIZE, "%ld_%ld", page->last.at, page->last.id);
    return page->more ? cursor : NULL;
}

bool listing_start(struct request *request, const char *name, struct page *page)
{
    static const char *const orders[] = {"oldest", "newest"};
    struct period period;
    int64_t limit = LIMIT_DEFAULT;
    int order = 0;
    argument_period(request, &period);
    argument_integer(request, "limit", 1, LIMIT_MOST, &limit);
    argument_choice(request, "order", orders, COUNT_OF(orders), &order);
    *page = page_between(period.start, period.end, limit);
    page->newest_first = order;

    const char *cursor = request_argument(request, "after");
    struct position position;
    if (cursor && cursor_parse(cursor, &position))
        page_resume(page, position);
    else if (cursor)
        problem_set(&request->problem, PROBLEM_INVALID, "after must be the `next` of a list");
    json_object(&request->answer, NULL);
    json_array(&request->answer, name);
    return !request->problem.kind;
}

bool listing_finish(struct request *request, const struct page *page)
{
    char cursor[CURSOR_SIZE];
    json_array_end(&request->answer);
    json_text_or_null(&request->answer, "next", cursor_after(page, cursor));
    json_object_end(&request->answer);
    return true;
}

struct expectation expectation_take(struct fields *fields)
{
    struct expectation expected = {0};
    expected.stated = fields_null(fields, "expected_patient") ||
                      fields_integer(fields, "expected_patient", 1, INT64_MAX, &expected.patient);
    return expected;
}

bool expectation_holds(struct expectation expected, const char *thing, int64_t patient,
                       struct problem *problem)
{
    if (!expected.stated || expected.patient == patient)
        return true;
    return problem_set(problem, PROBLEM_CONFLICT,
                       "The %s has changed hands since it was shown, so nothing was done. Look at "
                       "it again",
                       thing);
}
