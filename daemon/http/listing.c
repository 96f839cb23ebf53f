#include "daemon/http/listing.h"

#include <stdio.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"

enum { LIMIT_DEFAULT = 100, LIMIT_MOST = 1000 };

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
