#include "daemon/store/timeline.h"

#include "daemon/base/text.h"
#include "daemon/store/query.h"

#define ITEMS \
    "SELECT 0 AS sent, id, time, type, reading, actor, note FROM alarm_events WHERE alarm = ?1" \
    " UNION ALL SELECT 1, id, created, event, NULL, NULL, NULL FROM deliveries WHERE alarm = ?1"

static void entry_visit(struct query *query, int64_t alarm, const struct timeline_visitor *visitor)
{
    struct alarm_entry entry = {.alarm = alarm, .time = query_int(query)};
    struct signature signature = {.time = entry.time};
    entry.event = query_int(query);
    entry.reading = query_int(query);
    TEXT_COPY(signature.by, query_text(query));
    TEXT_COPY(signature.note, query_text(query));
    entry.signature = *signature.by ? &signature : NULL;
    visitor->entry(visitor->context, &entry);
}

int64_t store_timeline(struct store *store, int64_t alarm, int64_t most,
                       const struct timeline_visitor *visitor)
{
    int64_t count = query_value(store, "SELECT count(*) FROM (" ITEMS ")", ARGS(INT(alarm)));
    int64_t earlier = count > most ? count - most : 0;
    struct query query = query_start(store, ITEMS " ORDER BY time, sent, id LIMIT -1 OFFSET ?2",
                                     ARGS(INT(alarm), INT(earlier)));
    while (query_next(&query)) {
        bool sent = query_int(&query);
        int64_t id = query_int(&query);
        struct delivery delivery;
        if (!sent)
            entry_visit(&query, alarm, visitor);
        else if (store_delivery_load(store, id, &delivery))
            visitor->delivery(visitor->context, &delivery);
    }
    return earlier;
}
