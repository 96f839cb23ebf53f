/* One page of a list that is ordered by time, then by id. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct position {
    int64_t at, id;
};

struct page {
    struct position after, before; /* neither is included */
    bool newest_first;
    int64_t room; /* for how many more rows */

    struct position last; /* of the last row taken */
    bool more;            /* there was a row that found no room */
};

/* The oldest `limit` rows from `from`, included, to `to`. */
struct page page_between(int64_t from, int64_t to, int64_t limit);

/* Narrows the page to what comes beyond `position` in its own direction. */
void page_resume(struct page *page, struct position position);

/* Whether a row has room on the page. */
bool page_take(struct page *page, int64_t time, int64_t id);
