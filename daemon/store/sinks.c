#include "daemon/store/sinks.h"

#include "daemon/base/text.h"
#include "daemon/store/query.h"

#define COLUMNS "name, kind, reading, correction, delivered, refused, failing, error, error_time"

static void state_take(struct query *query, struct sink_state *state)
{
    TEXT_COPY(state->name, query_text(query));
    TEXT_COPY(state->kind, query_text(query));
    state->position.reading = query_int(query);
    state->position.correction = query_int(query);
    state->delivered = query_int(query);
    state->refused = query_int(query);
    state->failing = query_int(query);
    TEXT_COPY(state->error, query_text(query));
    state->error_time = query_int(query);
}

static bool state_first(struct query query, struct sink_state *state)
{
    if (!query_next(&query))
        return false;
    state_take(&query, state);
    query_end(&query);
    return true;
}

bool store_sink_load(struct store *store, struct sink_state *state)
{
    return state_first(query_start(store,
                                   "SELECT " COLUMNS " FROM sinks WHERE name = ? AND kind = ?",
                                   ARGS(TEXT(state->name), TEXT(state->kind))),
                       state);
}

bool store_sink_find(struct store *store, const char *name, struct sink_state *state)
{
    return state_first(query_start(store, "SELECT " COLUMNS " FROM sinks WHERE name = ? AND in_use",
                                   ARGS(TEXT(name))),
                       state);
}

void store_sink_save(struct store *store, const struct sink_state *state)
{
    query_run(store,
              "REPLACE INTO sinks (" COLUMNS ", in_use) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, 1)",
              ARGS(TEXT(state->name), TEXT(state->kind), INT(state->position.reading),
                   INT(state->position.correction), INT(state->delivered), INT(state->refused),
                   INT(state->failing), TEXT(state->error), INT(state->error_time)));
}

void store_sinks_retire(struct store *store)
{
    query_run(store, "UPDATE sinks SET in_use = 0 WHERE in_use", NO_ARGS);
}

static struct sink_lag lag_of(struct store *store, struct sink_position position)
{
    const struct argument *after = ARGS(INT(position.reading), INT(position.correction));
    return (struct sink_lag){
        .readings = query_value(store, "SELECT count(*) FROM readings WHERE id > ?1", after),
        .corrections = query_value(store, "SELECT count(*) FROM corrections WHERE id > ?2", after),
        .since = query_value(
            store,
            "SELECT min(at) FROM ("
            "SELECT (SELECT received FROM readings WHERE id > ?1 ORDER BY id) AS at UNION ALL"
            " SELECT (SELECT time FROM corrections WHERE id > ?2 ORDER BY id))",
            after)};
}

void store_sinks_list(struct store *store, sink_visitor *visit, void *context)
{
    struct query query =
        query_start(store, "SELECT " COLUMNS " FROM sinks WHERE in_use ORDER BY name", NO_ARGS);
    while (query_next(&query)) {
        struct sink_state state;
        state_take(&query, &state);
        struct sink_lag lag = lag_of(store, state.position);
        visit(context, &state, &lag);
    }
}

struct sink_position store_sink_end(struct store *store)
{
    return (struct sink_position){
        .reading = store_reading_last_id(store),
        .correction = query_value(store, "SELECT max(id) FROM corrections", NO_ARGS)};
}

bool store_correction_after(struct store *store, int64_t id, struct correction_entry *entry)
{
    struct query query = query_start(store,
                                     "SELECT id, reading, from_patient, to_patient, kind, from_mrn"
                                     " FROM corrections WHERE id > ? ORDER BY id",
                                     ARGS(INT(id)));
    if (!query_next(&query))
        return false;
    entry->id = query_int(&query);
    entry->reading = query_int(&query);
    entry->from_patient = query_int(&query);
    entry->to_patient = query_int(&query);
    entry->kind = query_int(&query);
    TEXT_COPY(entry->from_mrn, query_text(&query));
    query_end(&query);
    return true;
}

int64_t store_reading_after(struct store *store, int64_t id)
{
    return query_value(store, "SELECT min(id) FROM readings WHERE id > ?", ARGS(INT(id)));
}

int64_t store_reading_revision(struct store *store, int64_t reading)
{
    return query_value(store, "SELECT max(id) FROM corrections WHERE reading = ?",
                       ARGS(INT(reading)));
}
