#include "daemon/store/alarms.h"

#include "daemon/base/text.h"
#include "daemon/store/cache.h"
#include "daemon/store/query.h"

#define FIXED "condition, patient, subject, raised"
#define CHANGING \
    "revision, ward, bed, message, priority, active, closed, acknowledged, acknowledged_by, note," \
    " timer_steady, breaches, concerns, paused_at, milder_revision, score, acknowledged_score, " \
    "confirming"
#define CHANGING_VALUES \
    "?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15, ?16, ?17, ?18, ?19, ?20, ?21, ?22, ?23"
#define SELECT_ALARMS "SELECT id, " FIXED ", " CHANGING " FROM alarms"

static void causes_load(struct store *store, struct alarm *alarm)
{
    struct query query = query_start(store,
                                     "SELECT vital, active, priority, value, broken_limit, time,"
                                     " latest_priority, baseline"
                                     " FROM alarm_causes WHERE alarm = ?",
                                     ARGS(INT(alarm->id)));
    while (query_next(&query)) {
        struct cause *cause = &alarm->causes[query_int(&query)];
        cause->active = query_int(&query);
        cause->finding.breach.priority = query_int(&query);
        cause->finding.breach.value = (int)query_int(&query);
        cause->finding.breach.limit = (int)query_int(&query);
        cause->finding.breach.time = query_int(&query);
        cause->finding.latest = query_int(&query);
        cause->baseline = (int)query_int(&query);
    }
}

static void causes_save(struct store *store, const struct alarm *alarm)
{
    if (alarm->breaches)
        query_run(store, "DELETE FROM alarm_causes WHERE alarm = ?", ARGS(INT(alarm->id)));
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        const struct cause *cause = &alarm->causes[vital];
        const struct breach *breach = &cause->finding.breach;
        if (breach->priority)
            query_run(store, "INSERT INTO alarm_causes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                      ARGS(INT(alarm->id), INT(vital), INT(cause->active), INT(breach->priority),
                           INT(breach->value), INT(breach->limit), INT(breach->time),
                           INT(cause->finding.latest), INT(cause->baseline)));
    }
}

static bool alarm_next(struct query *query, struct alarm *alarm)
{
    if (!query_next(query))
        return false;
    *alarm = (struct alarm){.id = query_int(query)};
    alarm->key.condition = condition_find(query_text(query));
    alarm->key.patient = query_int(query);
    TEXT_COPY(alarm->key.subject, query_text(query));
    alarm->raised = query_int(query);
    alarm->revision = query_int(query);
    TEXT_COPY(alarm->ward, query_text(query));
    TEXT_COPY(alarm->bed, query_text(query));
    TEXT_COPY(alarm->message, query_text(query));
    alarm->priority = query_int(query);
    alarm->active = query_int(query);
    alarm->closed = query_int(query);
    alarm->open = !alarm->closed;
    alarm->acknowledged.time = query_int(query);
    TEXT_COPY(alarm->acknowledged.by, query_text(query));
    TEXT_COPY(alarm->acknowledged.note, query_text(query));
    alarm->timer_start = query_int(query);
    alarm->breaches = query_int(query);
    alarm->concerns = query_int(query);
    alarm->paused_at = query_int(query);
    alarm->milder_revision = query_int(query);
    alarm->score = (int)query_int(query);
    alarm->acknowledged_score = (int)query_int(query);
    alarm->confirming = query_int(query);
    if (alarm->breaches)
        causes_load(query->store, alarm);
    return true;
}

bool store_alarm_load(struct store *store, int64_t id, struct alarm *alarm)
{
    struct query query = query_start(store, SELECT_ALARMS " WHERE id = ?", ARGS(INT(id)));
    bool found = alarm_next(&query, alarm);
    query_end(&query);
    return found;
}

void store_alarm_find(struct store *store, const struct alarm_key *key, struct alarm *alarm)
{
    struct query query = query_start(
        store,
        SELECT_ALARMS " WHERE patient = ? AND condition = ? AND subject = ? AND closed IS NULL",
        ARGS(INT(key->patient), TEXT(condition_facts(key->condition)->name), TEXT(key->subject)));
    if (!alarm_next(&query, alarm))
        *alarm = (struct alarm){.key = *key};
    query_end(&query);
}

void store_alarm_save(struct store *store, struct alarm *alarm)
{
    const struct argument *row =
        ARGS(INT(alarm->id), TEXT(condition_facts(alarm->key.condition)->name),
             INT(alarm->key.patient), TEXT(alarm->key.subject), INT(alarm->raised),
             INT(alarm->revision), TEXT(alarm->ward), TEXT(alarm->bed), TEXT(alarm->message),
             INT(alarm->priority), INT(alarm->active), ONLY_IF(!alarm->open, INT(alarm->closed)),
             INT_OR_NULL(alarm->acknowledged.time), TEXT(alarm->acknowledged.by),
             TEXT(alarm->acknowledged.note), INT(alarm->timer_start), INT(alarm->breaches),
             INT(alarm->concerns), INT(alarm->paused_at), INT(alarm->milder_revision),
             INT(alarm->score), INT(alarm->acknowledged_score), INT(alarm->confirming));
    if (alarm->id)
        query_run(store, "UPDATE alarms SET (" CHANGING ") = (" CHANGING_VALUES ") WHERE id = ?1",
                  row);
    else
        alarm->id = query_insert(store,
                                 "INSERT INTO alarms (" FIXED ", " CHANGING
                                 ") VALUES (?2, ?3, ?4, ?5, " CHANGING_VALUES ")",
                                 row);
    causes_save(store, alarm);
}

unsigned store_conditions_active(struct store *store, int64_t patient)
{
    unsigned conditions = 0;
    if (cache_recall(store, CACHE_CONDITIONS, patient, &conditions, sizeof conditions))
        return conditions;
    struct query query = query_start(store,
                                     "SELECT condition FROM alarms INDEXED BY alarms_open"
                                     " WHERE patient = ? AND closed IS NULL AND active",
                                     ARGS(INT(patient)));
    while (query_next(&query))
        conditions |= CONDITION_BIT(condition_find(query_text(&query)));
    cache_keep(store, CACHE_CONDITIONS, patient, &conditions, sizeof conditions);
    return conditions;
}

struct ids store_alarms_open(struct store *store, int64_t patient)
{
    return query_ids(
        store, "SELECT id FROM alarms INDEXED BY alarms_open WHERE patient = ? AND closed IS NULL",
        ARGS(INT(patient)));
}

struct ids store_alarm_readings(struct store *store, int64_t alarm)
{
    return query_ids(store, "SELECT reading FROM alarm_events WHERE alarm = ? AND reading NOT NULL",
                     ARGS(INT(alarm)));
}

struct ids store_alarms_to_remind(struct store *store, int64_t acknowledged_by)
{
    return query_ids(store,
                     "SELECT id FROM alarms WHERE closed IS NULL AND acknowledged IS NOT NULL"
                     " AND priority = 3 AND timer_steady <= ?",
                     ARGS(INT(acknowledged_by)));
}

/* One statement for each index that can lead. */
static struct query list_start(struct store *store, const struct alarm_filter *filter,
                               struct page *page)
{
#define LIST(leading) \
    QUERY_PAGE(store, page, \
               SELECT_ALARMS " WHERE " leading " AND (?7 IS NULL OR ?7 = (closed IS NULL))" \
                             " AND (?8 IS NULL OR ward COLLATE ward IN (?8, ''))", \
               "raised", INT(filter->patient), \
               ONLY_IF(filter->which != ALARMS_ALL, INT(filter->which == ALARMS_OPEN)), \
               TEXT(filter->ward))
    if (filter->patient)
        return LIST("patient = ?6");
    if (filter->which == ALARMS_OPEN)
        return LIST("closed IS NULL");
    return LIST("true");
}

void store_alarms_list(struct store *store, const struct alarm_filter *filter, struct page *page,
                       alarm_visitor *visit, void *context)
{
    struct alarm alarm;
    for (struct query query = list_start(store, filter, page); alarm_next(&query, &alarm);)
        if (page_take(page, alarm.raised, alarm.id))
            visit(context, &alarm);
}

int64_t store_alarm_entry_add(struct store *store, const struct alarm_entry *entry)
{
    const struct signature *signature = entry->signature;
    return query_insert(store, "INSERT INTO alarm_events VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
                        ARGS(INT(entry->alarm), INT(entry->event), INT(entry->time),
                             INT_OR_NULL(entry->reading), ONLY_IF(signature, TEXT(signature->by)),
                             ONLY_IF(signature, TEXT(signature->note)), TEXT(entry->body)));
}

void store_alarm_bodies(struct store *store, int64_t after, int64_t most,
                        void (*visit)(void *context, int64_t entry, const char *body),
                        void *context)
{
    struct query query = query_start(
        store,
        "SELECT id, body FROM alarm_events WHERE id > ? AND body NOT NULL ORDER BY id LIMIT ?",
        ARGS(INT(after), INT(most)));
    while (query_next(&query)) {
        int64_t entry = query_int(&query);
        visit(context, entry, query_text(&query));
    }
}

int64_t store_alarms_open_count(struct store *store, enum priority priority)
{
    return query_value(store, "SELECT count(*) FROM alarms WHERE closed IS NULL AND priority = ?",
                       ARGS(INT(priority)));
}

bool store_pause_load(struct store *store, int64_t patient, struct pause *pause)
{
    struct query query = query_start(
        store, "SELECT since, actor, reason, until, until_steady FROM pauses WHERE patient = ?",
        ARGS(INT(patient)));
    if (!query_next(&query))
        return false;
    pause->patient = patient;
    pause->signature.time = query_int(&query);
    TEXT_COPY(pause->signature.by, query_text(&query));
    TEXT_COPY(pause->signature.note, query_text(&query));
    pause->until.wall = query_int(&query);
    pause->until.steady = query_int(&query);
    query_end(&query);
    return true;
}

void store_pause_save(struct store *store, const struct pause *pause)
{
    query_run(store, "REPLACE INTO pauses VALUES (?, ?, ?, ?, ?, ?)",
              ARGS(INT(pause->patient), INT(pause->signature.time), TEXT(pause->signature.by),
                   TEXT(pause->signature.note), INT(pause->until.wall), INT(pause->until.steady)));
}

bool store_pause_delete(struct store *store, int64_t patient)
{
    return query_run(store, "DELETE FROM pauses WHERE patient = ?", ARGS(INT(patient)));
}

struct ids store_pauses_over(struct store *store, int64_t steady)
{
    return query_ids(store, "SELECT patient FROM pauses WHERE until_steady <= ?",
                     ARGS(INT(steady)));
}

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
