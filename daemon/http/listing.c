#include "daemon/http/listing.h"

#include <stdio.h>
#include <string.h>

#include "daemon/base/text.h"

enum { LIMIT_DEFAULT = 100, LIMIT_MOST = 1000, CURSOR_SIZE = 48 };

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

bool listing_start(struct request *request, const char *name, struct page *page)
{
    int64_t from = INT64_MIN, to = INT64_MAX, limit = LIMIT_DEFAULT;
    argument_time(request, "from", &from);
    argument_time(request, "to", &to);
    argument_integer(request, "limit", 1, LIMIT_MOST, &limit);
    *page = page_between(from, to, limit);
    if (from > to)
        problem_set(&request->problem, PROBLEM_INVALID, "from must not be later than to");

    const char *order = request_argument(request, "order");
    page->newest_first = order && text_equal(order, "newest");
    if (order && !page->newest_first && !text_equal(order, "oldest"))
        problem_set(&request->problem, PROBLEM_INVALID, "order must be oldest or newest");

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
    char cursor[CURSOR_SIZE] = "";
    if (page->more)
        snprintf(cursor, sizeof cursor, "%ld_%ld", page->last.at, page->last.id);
    json_array_end(&request->answer);
    json_text_or_null(&request->answer, "next", cursor);
    json_object_end(&request->answer);
    return true;
}
