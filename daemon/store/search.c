#include "daemon/store/search.h"

#include "daemon/store/query.h"

void store_readings_search(struct store *store, const struct reading_filter *filter,
                           struct page *page, reading_visitor *visit, void *context)
{
    struct query query = QUERY_PAGE(
        store, page,
        "SELECT id FROM readings WHERE patient = ?6 AND verdict < 2"
        " AND ?7 & iif(voided, 4, 1 << verdict) AND ?8 & (iif(sys, 1, 0) | iif(dia, 2, 0)"
        " | iif(map, 4, 0) | iif(pulse, 8, 0) | iif(spo2, 16, 0) | iif(temp, 32, 0)"
        " | iif(resp, 64, 0))",
        "time", INT(filter->patient), INT(filter->standings), INT(filter->vitals));
    while (query_next(&query)) {
        struct reading reading;
        if (store_reading_load(store, query_int(&query), &reading) &&
            page_take(page, reading.time, reading.id))
            visit(context, &reading);
    }
}
