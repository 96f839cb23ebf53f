#include "daemon/store/notifications.h"

#include "daemon/base/text.h"
#include "daemon/store/query.h"

int64_t store_delivery_add(struct store *store, const struct delivery *delivery, const char *body)
{
    return query_insert(
        store,
        "INSERT INTO deliveries VALUES (NULL, ?, ?, ?, 'msg_' || lower(hex(randomblob(16))),"
        " ?, ?, ?, 0, 0, 0, '', NULL, '')",
        ARGS(TEXT(delivery->destination), INT_OR_NULL(delivery->alarm), INT(delivery->event),
             INT(delivery->created.wall), INT(delivery->created.steady), TEXT(body)));
}

void store_delivery_split(struct store *store, int64_t id, const char *recipient, const char *error,
                          int64_t due)
{
    query_run(
        store,
        "INSERT INTO deliveries SELECT NULL, destination, alarm, event, message_id, created,"
        " created_steady, body, 0, 1, ?, ?, NULL, ? FROM deliveries WHERE id = ? AND state = 0",
        ARGS(INT(due), TEXT(error), TEXT(recipient), INT(id)));
}

bool store_recipient_waits(struct store *store, const char *destination, const char *other_than)
{
    return query_value(store,
                       "SELECT 1 FROM deliveries WHERE destination = ? AND state = 0"
                       " AND recipient NOT IN ('', ?)",
                       ARGS(TEXT(destination), TEXT(other_than)));
}

bool store_delivery_load(struct store *store, int64_t id, struct delivery *delivery)
{
    struct query query = query_start(
        store,
        "SELECT destination, alarm, event, message_id, created, created_steady, state,"
        " attempts, due_steady, error, finished, recipient FROM deliveries WHERE id = ?",
        ARGS(INT(id)));
    if (!query_next(&query))
        return false;
    delivery->id = id;
    TEXT_COPY(delivery->destination, query_text(&query));
    delivery->alarm = query_int(&query);
    delivery->event = query_int(&query);
    TEXT_COPY(delivery->message_id, query_text(&query));
    delivery->created.wall = query_int(&query);
    delivery->created.steady = query_int(&query);
    delivery->state = query_int(&query);
    delivery->attempts = query_int(&query);
    delivery->due = query_int(&query);
    TEXT_COPY(delivery->error, query_text(&query));
    delivery->finished = query_int(&query);
    TEXT_COPY(delivery->recipient, query_text(&query));
    query_end(&query);
    return true;
}

void store_delivery_body(struct store *store, int64_t id, struct buffer *body)
{
    struct query query =
        query_start(store, "SELECT body FROM deliveries WHERE id = ?", ARGS(INT(id)));
    while (query_next(&query))
        buffer_add_text(body, query_text(&query));
}

void store_delivery_save(struct store *store, const struct delivery *delivery)
{
    query_run(store,
              "UPDATE deliveries SET state = ?2, attempts = ?3, due_steady = ?4, error = ?5,"
              " finished = ?6, body = iif(?2, '', body) WHERE id = ?1",
              ARGS(INT(delivery->id), INT(delivery->state), INT(delivery->attempts),
                   INT(delivery->due), TEXT(delivery->error), INT_OR_NULL(delivery->finished)));
}

bool store_alarm_was_queued(struct store *store, int64_t alarm, const char *destination)
{
    return query_value(
        store, "SELECT 1 FROM deliveries WHERE alarm = ? AND destination = ? AND state != 2",
        ARGS(INT(alarm), TEXT(destination)));
}

bool store_alarm_was_delivered(struct store *store, int64_t alarm, const char *destination)
{
    return query_value(store,
                       "SELECT 1 FROM deliveries WHERE alarm = ? AND destination = ? AND state = 1",
                       ARGS(INT(alarm), TEXT(destination)));
}

void store_wards_to_page(struct store *store,
                         void (*visit)(void *context, const char *ward, bool occupied),
                         void *context)
{
    struct query query = query_start(
        store,
        "SELECT name, max(occupied) FROM ("
        " SELECT DISTINCT ward AS name, true AS occupied FROM patients WHERE discharged IS NULL"
        " UNION ALL SELECT subject, false FROM alarms INDEXED BY alarms_open"
        " WHERE patient = 0 AND condition = 'ward_unpaged' AND closed IS NULL) GROUP BY name",
        NO_ARGS);
    while (query_next(&query)) {
        char ward[WARD_MAX + 1];
        TEXT_COPY(ward, query_text(&query));
        visit(context, ward, query_int(&query));
    }
}

struct ids store_alarms_untold(struct store *store, const struct audience *audience)
{
    struct query query =
        query_start(store,
                    "SELECT id, iif(condition = 'ward_unpaged', '', ward) AS place"
                    " FROM alarms INDEXED BY alarms_open_by_time"
                    " WHERE closed IS NULL AND acknowledged IS NULL AND priority >= ?"
                    " AND NOT EXISTS (SELECT 1 FROM deliveries"
                    "  WHERE alarm = alarms.id AND destination = ? AND state != 2) ORDER BY place",
                    ARGS(INT(audience->priority), TEXT(audience->name)));
    struct ids untold = {0};
    char ward[WARD_MAX + 1] = "";
    for (bool covered = true; query_next(&query);) {
        int64_t id = query_int(&query);
        const char *place = query_text(&query);
        if (!text_equal(place, ward)) {
            TEXT_COPY(ward, place);
            covered = audience_covers(audience, ward);
        }
        if (covered)
            ids_add(&untold, id);
    }
    return untold;
}

size_t store_deliveries_due(struct store *store, const char *destination, int64_t steady,
                            bool tests_only, int64_t *due, size_t most)
{
    struct query query =
        query_start(store,
                    "SELECT d.id FROM deliveries d LEFT JOIN alarms a ON a.id = d.alarm"
                    " WHERE d.destination = ?1 AND d.state = 0 AND d.due_steady <= ?2"
                    " AND (NOT ?4 OR d.alarm IS NULL)"
                    " AND NOT ifnull(a.paused_at, 0) AND NOT EXISTS ("
                    "  SELECT 1 FROM deliveries INDEXED BY deliveries_by_alarm"
                    "  WHERE alarm = d.alarm AND destination = ?1 AND id < d.id AND state = 0"
                    "  AND recipient = d.recipient)"
                    " ORDER BY d.recipient != '', a.closed IS NOT NULL, a.priority DESC,"
                    " d.attempts, d.id LIMIT ?3",
                    ARGS(TEXT(destination), INT(steady), INT(most), INT(tests_only)));
    size_t count = 0;
    while (query_next(&query))
        due[count++] = query_int(&query);
    return count;
}

int64_t store_deliveries_next_due(struct store *store, const char *destination, int64_t steady)
{
    return query_value(store,
                       "SELECT min(due_steady) FROM deliveries"
                       " WHERE destination = ? AND state = 0 AND due_steady > ?",
                       ARGS(TEXT(destination), INT(steady)));
}

void store_deliveries_hasten(struct store *store, const char *destination, bool singles)
{
    query_run(store,
              "UPDATE deliveries SET due_steady = 0"
              " WHERE destination = ? AND state = 0 AND due_steady > 0 AND (? OR recipient = '')",
              ARGS(TEXT(destination), INT(singles)));
}

struct ids store_deliveries_waiting(struct store *store, const char *destination)
{
    return query_ids(store,
                     "SELECT id FROM deliveries WHERE destination = ? AND state = 0 ORDER BY id",
                     ARGS(TEXT(destination)));
}

int64_t store_delivery_last_test(struct store *store, const char *destination)
{
    return query_value(store,
                       "SELECT max(id) FROM deliveries WHERE alarm IS NULL AND destination = ?",
                       ARGS(TEXT(destination)));
}

int64_t store_deliveries_prune(struct store *store, int64_t before, int64_t most)
{
    return query_run(store,
                     "DELETE FROM deliveries WHERE id IN (SELECT id FROM deliveries d"
                     " WHERE finished < ? AND NOT EXISTS ("
                     "  SELECT 1 FROM alarms WHERE id = d.alarm AND closed IS NULL)"
                     " AND NOT EXISTS (SELECT 1 FROM deliveries INDEXED BY deliveries_by_alarm"
                     "  WHERE alarm = d.alarm AND state = 0) LIMIT ?)",
                     ARGS(INT(before), INT(most)));
}

struct standing store_standing(struct store *store, const char *destination)
{
    struct standing standing = {0};
    struct query query =
        query_start(store,
                    "SELECT delivered, failing, failing_steady, held_steady, error,"
                    " rebuffs FROM destinations WHERE name = ?",
                    ARGS(TEXT(destination)));
    while (query_next(&query)) {
        standing.delivered = query_int(&query);
        standing.failing.wall = query_int(&query);
        standing.failing.steady = query_int(&query);
        standing.held = query_int(&query);
        TEXT_COPY(standing.error, query_text(&query));
        standing.rebuffs = query_int(&query);
    }
    return standing;
}

void store_standing_save(struct store *store, const char *destination,
                         const struct standing *standing)
{
    query_run(store, "REPLACE INTO destinations VALUES (?, ?, ?, ?, ?, ?, ?)",
              ARGS(TEXT(destination), INT(standing->delivered), INT(standing->failing.wall),
                   INT(standing->failing.steady), INT(standing->held), TEXT(standing->error),
                   INT(standing->rebuffs)));
}

bool store_destination_next(struct store *store, char name[DEVICE_MAX + 1])
{
    char previous[DEVICE_MAX + 1];
    TEXT_COPY(previous, name);
    struct query query = query_start(
        store, "SELECT name FROM destinations WHERE name > ? ORDER BY name", ARGS(TEXT(previous)));
    if (!query_next(&query))
        return false;
    text_copy(name, DEVICE_MAX + 1, query_text(&query));
    query_end(&query);
    return true;
}

int64_t store_outbox_depth(struct store *store)
{
    return query_value(store, "SELECT count(*) FROM deliveries WHERE state = 0", NO_ARGS);
}
