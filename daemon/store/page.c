#include "daemon/store/page.h"

struct page page_between(int64_t from, int64_t to, int64_t limit)
{
    return (struct page){.after = {.at = from}, .before = {.at = to}, .room = limit};
}

void page_resume(struct page *page, struct position position)
{
    if (page->newest_first && position.at < page->before.at)
        page->before = position;
    if (!page->newest_first && position.at >= page->after.at)
        page->after = position;
}

bool page_take(struct page *page, int64_t time, int64_t id)
{
    page->more = page->room == 0;
    if (page->more)
        return false;
    page->room--;
    page->last = (struct position){.at = time, .id = id};
    return true;
}
