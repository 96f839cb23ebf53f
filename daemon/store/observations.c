#include "daemon/store/observations.h"

#include <string.h>
#include <sys/param.h>

#include "daemon/base/text.h"
#include "daemon/store/query.h"

/* A file may crowd a million sets into one hour, and importing it must not hold up the ward. */
enum { IMPORTED_NEARBY_MOST = 32, LACKING_MOST = 16 };

#define COLUMNS \
    "patient, time, imported, voided, actor, breathing, consciousness, spo2_scale, oxygen_flow," \
    " told_time, told_by, told_whom, scored, in_resp, in_spo2, in_oxygen, in_sys, in_pulse," \
    " in_conscious, in_temp, in_scale, since, was_complete"
#define SELECT "SELECT reading AS id, " COLUMNS " FROM observations"
#define OF_STAY " AND NOT voided AND NOT imported AND patient = ? AND time >= ?"

void store_observations_save(struct store *store, const struct observation_set *set)
{
    const int *observed = set->observed, *in = set->inputs;
    struct news2 score = observation_set_score(set);
    query_run(store,
              "REPLACE INTO observations (reading, " COLUMNS ", missing, band) VALUES"
              " (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
              ARGS(INT(set->id), INT(set->patient), INT(set->time), INT(set->imported),
                   INT(set->voided), TEXT(set->by), INT(observed[OBSERVED_BREATHING]),
                   INT(observed[OBSERVED_CONSCIOUSNESS]), INT(observed[OBSERVED_SPO2_SCALE]),
                   INT(observed[OBSERVED_OXYGEN_FLOW]), INT(set->told.time), TEXT(set->told.by),
                   TEXT(set->told.note), INT(set->scored), INT(in[NEWS2_RESP]), INT(in[NEWS2_SPO2]),
                   INT(in[NEWS2_OXYGEN]), INT(in[NEWS2_SYS]), INT(in[NEWS2_PULSE]),
                   INT(in[NEWS2_CONSCIOUSNESS]), INT(in[NEWS2_TEMP]), INT(set->spo2_scale),
                   INT(set->since), INT(set->was_complete), INT(score.missing), INT(score.band)));
}

static void set_take(struct query *query, struct observation_set *set)
{
    set->id = query_int(query);
    set->patient = query_int(query);
    set->time = query_int(query);
    set->imported = query_int(query);
    set->voided = query_int(query);
    TEXT_COPY(set->by, query_text(query));
    for (int kind = 0; kind < OBSERVATION_COUNT; kind++)
        set->observed[kind] = (int)query_int(query);
    set->told.time = query_int(query);
    TEXT_COPY(set->told.by, query_text(query));
    TEXT_COPY(set->told.note, query_text(query));
    set->scored = query_int(query);
    for (int part = 0; part < NEWS2_PART_COUNT; part++)
        set->inputs[part] = (int)query_int(query);
    set->spo2_scale = (int)query_int(query);
    set->since = query_int(query);
    set->was_complete = query_int(query);
}

static bool set_first(struct query query, struct observation_set *set)
{
    *set = (struct observation_set){0};
    if (!query_next(&query))
        return false;
    set_take(&query, set);
    query_end(&query);
    return true;
}

bool store_observations_load(struct store *store, int64_t reading, struct observation_set *set)
{
    return set_first(query_start(store, SELECT " WHERE reading = ?", ARGS(INT(reading))), set);
}

void store_observations_list(struct store *store, int64_t patient, struct page *page,
                             observations_visitor *visit, void *context)
{
    struct query query =
        QUERY_PAGE(store, page, SELECT " WHERE patient = ?6", "time", INT(patient));
    while (query_next(&query)) {
        struct observation_set set;
        set_take(&query, &set);
        if (page_take(page, set.time, set.id))
            visit(context, &set);
    }
}

struct ids store_observations_between(struct store *store, int64_t patient, int64_t from,
                                      int64_t to, unsigned lacking)
{
    return query_ids(
        store,
        "SELECT reading FROM (SELECT reading, scored, voided, missing FROM observations"
        " WHERE patient = ?1 AND time BETWEEN ?2 AND ?3 ORDER BY time DESC LIMIT ?5)"
        " WHERE scored AND NOT voided AND (NOT ?4 OR missing & ?4)",
        ARGS(INT(patient), INT(from), INT(to), INT(lacking), INT(lacking ? LACKING_MOST : -1)));
}

#define SELECT_NEARBY \
    "SELECT r.time, o.reading, breathing, consciousness" VITAL_COLUMNS " FROM readings r" \
    " LEFT JOIN observations o ON o.reading = r.id WHERE r.patient = ?1 AND NOT r.voided" \
    " AND (r.source = 2) = ?2"

/* Takes each part that the set lacks from the first row that has it. */
static void inputs_fill(struct query query, struct observation_set *set)
{
    while (query_next(&query)) {
        int64_t time = query_int(&query);
        bool by_nurse = query_int(&query), lacks = false;
        int observed[OBSERVATION_COUNT] = {0}, values[VITAL_COUNT], parts[NEWS2_PART_COUNT];
        observed[OBSERVED_BREATHING] = (int)query_int(&query);
        observed[OBSERVED_CONSCIOUSNESS] = (int)query_int(&query);
        query_values(&query, values);
        news2_parts_from(values, observed, parts);
        for (int part = 0; part < NEWS2_PART_COUNT; part++) {
            if (set->inputs[part])
                continue;
            set->inputs[part] = parts[part];
            lacks |= !parts[part];
            if (parts[part] && by_nurse)
                set->since = time;
        }
        if (!lacks)
            query_end(&query);
    }
}

void store_observations_gather(struct store *store, const struct patient *patient, int64_t window,
                               struct observation_set *set)
{
    bool of_stay = !set->imported && set->time >= patient->stay_start;
    int64_t start = of_stay ? patient->stay_start : INT64_MIN;
    const struct argument *around =
        ARGS(INT(set->patient), INT(set->imported), INT(set->time), INT(set->id), INT(start),
             INT(MAX(start, set->time - window)), INT(set->time + window),
             INT(set->imported ? IMPORTED_NEARBY_MOST : -1));
    memset(set->inputs, 0, sizeof set->inputs);
    set->since = set->time;
    inputs_fill(query_start(store,
                            SELECT_NEARBY " AND r.time BETWEEN ?6 AND ?3"
                                          " AND (r.time < ?3 OR r.id <= ?4)"
                                          " ORDER BY r.time DESC, r.id DESC LIMIT ?8",
                            around),
                set);
    inputs_fill(query_start(store,
                            SELECT_NEARBY " AND r.time BETWEEN ?3 AND ?7 AND o.reading IS NULL"
                                          " ORDER BY r.time, r.id LIMIT ?8",
                            around),
                set);
    set->spo2_scale = (int)query_value(
        store,
        "SELECT spo2_scale FROM observations WHERE patient = ?1 AND spo2_scale > 0 AND NOT voided"
        " AND imported = ?2 AND time BETWEEN ?5 AND ?3 AND (time < ?3 OR reading <= ?4)"
        " ORDER BY time DESC, reading DESC",
        ARGS(around[0], around[1], around[2], around[3], around[4]));
}

bool store_observations_last_complete(struct store *store, const struct patient *patient,
                                      struct observation_set *set)
{
    return set_first(query_start(store,
                                 SELECT " INDEXED BY observations_complete"
                                        " WHERE scored AND missing = 0" OF_STAY
                                        " ORDER BY time DESC, reading DESC",
                                 ARGS(INT(patient->id), INT(patient->stay_start))),
                     set);
}

int64_t store_observations_due(struct store *store, const struct patient *patient,
                               const struct observation_set *last)
{
    int64_t due = last ? observation_set_due(last) : INT64_MAX;
    struct query query =
        query_start(store,
                    SELECT " INDEXED BY observations_worrying WHERE band > 0" OF_STAY
                           " AND (time, reading) > (?2, ?3) ORDER BY time",
                    ARGS(INT(patient->id), INT(last ? last->time : patient->stay_start),
                         INT(last ? last->id : 0)));
    while (query_next(&query)) {
        struct observation_set set;
        set_take(&query, &set);
        int64_t own = observation_set_due(&set);
        due = MIN(due, own);
        if (set.time >= due)
            query_end(&query);
    }
    return due == INT64_MAX ? 0 : due;
}

bool store_observations_have_twin(struct store *store, const struct observation_set *set)
{
    const int *observed = set->observed;
    return query_value(store,
                       "SELECT 1 FROM observations WHERE patient = ? AND time = ? AND (breathing,"
                       " consciousness, spo2_scale, oxygen_flow) = (?, ?, ?, ?)",
                       ARGS(INT(set->patient), INT(set->time), INT(observed[OBSERVED_BREATHING]),
                            INT(observed[OBSERVED_CONSCIOUSNESS]),
                            INT(observed[OBSERVED_SPO2_SCALE]),
                            INT(observed[OBSERVED_OXYGEN_FLOW])));
}

void store_limits_history(struct store *store, int64_t patient, limits_visitor *visit,
                          void *context)
{
    struct limits limits = {0};
    int64_t from = 0;
    struct query query = query_start(
        store, "SELECT time, vital, which, value FROM limit_history WHERE patient = ? ORDER BY id",
        ARGS(INT(patient)));
    while (query_next(&query)) {
        /* A change made after the clock was set back takes the place of the one before it. */
        int64_t time = query_int(&query);
        if (from && time > from)
            visit(context, from, &limits);
        from = MAX(from, time);
        uint64_t vital = (uint64_t)query_int(&query), limit = (uint64_t)query_int(&query);
        if (vital < VITAL_COUNT && limit < LIMIT_COUNT)
            limits.of[vital][limit] = (int)query_int(&query);
    }
    if (from)
        visit(context, from, &limits);
}
