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

#define SELECT \
    "SELECT id, sink, mrn, patient, reading, revision, kind, unsure, since, attempts, error," \
    " due_steady FROM parked"
#define OF_SINK " WHERE sink = ?1 AND sink_kind = ?2"
#define SINK(sink) TEXT((sink)->name), TEXT((sink)->kind)

static void parked_take(struct query *query, struct parked *parked)
{
    parked->id = query_int(query);
    TEXT_COPY(parked->sink, query_text(query));
    TEXT_COPY(parked->mrn, query_text(query));
    parked->patient = query_int(query);
    parked->reading = query_int(query);
    parked->revision = query_int(query);
    parked->kind = query_int(query);
    parked->unsure = query_int(query);
    parked->since = query_int(query);
    parked->attempts = query_int(query);
    TEXT_COPY(parked->error, query_text(query));
    parked->due = query_int(query);
}

bool store_parked_add(struct store *store, const struct sink_state *sink,
                      const struct parked *parked)
{
    return query_run(store,
                     "INSERT INTO parked SELECT NULL, ?1, ?2, ?3, p.id, r.id, ?6, ?7, ?8, ?9, ?10,"
                     " ?11, iif(EXISTS (SELECT 1 FROM parked" OF_SINK " AND mrn = ?3), NULL, ?12)"
                     " FROM patients p, readings r WHERE p.id = ?4 AND r.id = ?5"
                     " AND p.id NOT IN (SELECT patient FROM erasures)",
                     ARGS(SINK(sink), TEXT_OR_NULL(parked->mrn), INT(parked->patient),
                          INT(parked->reading), INT(parked->kind), INT(parked->revision),
                          INT(parked->unsure), INT(parked->since), INT(parked->attempts),
                          TEXT(parked->error), INT(parked->due)));
}

bool store_parked_load(struct store *store, int64_t id, struct parked *parked)
{
    struct query query = query_start(store, SELECT " WHERE id = ?", ARGS(INT(id)));
    if (!query_next(&query))
        return false;
    parked_take(&query, parked);
    query_end(&query);
    return true;
}

bool store_parked_save(struct store *store, const struct parked *parked)
{
    return query_run(store,
                     "UPDATE parked SET unsure = ?, attempts = ?, error = ?, due_steady = ?"
                     " WHERE id = ?",
                     ARGS(INT(parked->unsure), INT(parked->attempts), TEXT(parked->error),
                          INT(parked->due), INT(parked->id)));
}

int64_t store_parked_delete(struct store *store, int64_t id, bool whole_patient)
{
    return query_run(store,
                     whole_patient ? "DELETE FROM parked WHERE (sink, sink_kind, patient) ="
                                     " (SELECT sink, sink_kind, patient FROM parked WHERE id = ?)"
                                   : "DELETE FROM parked WHERE id = ?",
                     ARGS(INT(id)));
}

#define OF_READING \
    " parked INDEXED BY parked_by_reading" OF_SINK " AND reading = ?3 AND patient = ?4"

void store_parked_supersede(struct store *store, const struct sink_state *sink,
                            const struct parked *withdrawal)
{
    query_run(store, "DELETE FROM" OF_READING " AND kind != ?5",
              ARGS(SINK(sink), INT(withdrawal->reading), INT(withdrawal->patient),
                   INT(CHANGE_WITHDRAWN)));
}

bool store_parked_is_unsent(struct store *store, const struct sink_state *sink,
                            const struct parked *withdrawal)
{
    return query_value(
        store, "SELECT 1 FROM" OF_READING " AND kind = ?5 AND NOT unsure",
        ARGS(SINK(sink), INT(withdrawal->reading), INT(withdrawal->patient), INT(CHANGE_FILED)));
}

struct ids store_parked_due(struct store *store, const struct sink_state *sink, int64_t steady,
                            int64_t most)
{
    return query_ids(
        store, "SELECT id FROM parked" OF_SINK " AND due_steady <= ?3 ORDER BY due_steady LIMIT ?4",
        ARGS(SINK(sink), INT(steady), INT(most)));
}

int64_t store_parked_next(struct store *store, const struct sink_state *sink, const char *mrn,
                          int64_t after)
{
    return query_value(store, "SELECT min(id) FROM parked" OF_SINK " AND mrn = ?3 AND id > ?4",
                       ARGS(SINK(sink), TEXT(mrn), INT(after)));
}

void store_parked_hasten(struct store *store, const struct sink_state *sink)
{
    query_run(store, "UPDATE parked SET due_steady = 0" OF_SINK " AND due_steady > 0",
              ARGS(SINK(sink)));
}

void store_parked_doubt(struct store *store, const struct sink_state *sink)
{
    query_run(store, "UPDATE parked SET unsure = 1" OF_SINK " AND NOT unsure", ARGS(SINK(sink)));
}

bool store_parked_any(struct store *store, const struct sink_state *sink)
{
    return query_value(store, "SELECT 1 FROM parked" OF_SINK, ARGS(SINK(sink)));
}

int64_t store_parked_count(struct store *store, const struct sink_state *sink)
{
    return query_value(store, "SELECT count(*) FROM parked" OF_SINK, ARGS(SINK(sink)));
}

void store_parked_list(struct store *store, const char *sink, struct page *page,
                       parked_visitor *visit, void *context)
{
    struct query query = QUERY_PAGE(store, page,
                                    SELECT " WHERE (sink, sink_kind) IN (SELECT name, kind"
                                           " FROM sinks WHERE in_use AND name = ifnull(?6, name))",
                                    "since", TEXT_OR_NULL(sink));
    while (query_next(&query)) {
        struct parked parked;
        parked_take(&query, &parked);
        if (page_take(page, parked.since, parked.id))
            visit(context, &parked);
    }
}
