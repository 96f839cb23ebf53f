#include "daemon/store/disk_outage.h"

#include <assert.h>

#include "daemon/base/memory.h"
#include "daemon/store/copy.h"
#include "daemon/store/query.h"
#include "daemon/store/readings.h"

#define ADMITTED "(SELECT id FROM patients WHERE discharged IS NULL)"
#define OPEN "(SELECT id FROM alarms WHERE closed IS NULL)"
#define SELECT(table, condition) table, "SELECT * FROM " table " WHERE " condition
#define PART(table, condition) \
    { \
        SELECT(table, condition), false \
    }
#define CENSUS(table, condition) \
    { \
        SELECT(table, condition), true \
    }

/* Enough for a tile's recent pressures, each vital's newest value, and each cause of alarm. */
#define NEEDED_READINGS \
    "id IN (SELECT r.id FROM patients p JOIN readings r ON r.id IN (" \
    "   SELECT id FROM readings WHERE patient = p.id ORDER BY time DESC LIMIT 24)" \
    "  WHERE p.discharged IS NULL" \
    " UNION SELECT reading FROM newest WHERE patient IN " ADMITTED \
    " UNION SELECT id FROM readings WHERE review = 1 AND critical" \
    " UNION SELECT r.id FROM alarms a CROSS JOIN alarm_causes c ON c.alarm = a.id" \
    "  CROSS JOIN readings r ON r.patient = a.patient AND r.time = c.time WHERE a.closed IS NULL)"

static const struct part {
    const char *table, *select;
    bool census; /* it says whose a reading is, or by what to judge it */
} parts[] = {
    CENSUS("patients", "discharged IS NULL"),
    CENSUS("limits", "patient IN " ADMITTED),
    PART("wards", "true"),
    PART("beds", "true"),
    PART("pauses", "true"),
    PART("monitoring", "true"),
    PART("looks", "patient IN " ADMITTED),
    PART("observations", "patient IN " ADMITTED " AND NOT voided AND NOT imported"),
    PART("cuffs", "true"),
    /* A cuff's earlier wearers count too, in deciding whose a late reading is. */
    CENSUS("assignments", "ifnull(until >= (SELECT max(since) FROM assignments) - 86400000, true)"),
    PART("readings", NEEDED_READINGS),
    PART("newest", "patient IN " ADMITTED),
    PART("alarms", "closed IS NULL"),
    PART("alarm_causes", "alarm IN " OPEN),
    PART("deliveries", "alarm IN " OPEN),
    PART("destinations", "true"),
    PART("users", "true"),
    PART("credentials", "true"),
};

static const char census_lost_fact[] = "outage.census_lost";

/* That a session is missing does not show that it was ended: it may have been unreadable. Only the
 * copied ones are noted, since only their ids mean the same in both databases. */
static const char ended_sessions_schema[] =
    "CREATE TABLE ended_sessions (id INTEGER PRIMARY KEY) STRICT;"
    "CREATE TRIGGER session_ended AFTER DELETE ON credentials"
    " WHEN old.id <= (SELECT value FROM facts WHERE name = 'outage.credentials')"
    " BEGIN INSERT INTO ended_sessions VALUES (old.id); END";

/* Part of a census could misfile a reading or miss a limit, so it is all or nothing. */
static void parts_copy(struct store *from, struct store *to)
{
    bool census_lost = false;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        census_lost |= !copy_rows(from, parts[i].select, to, parts[i].table) && parts[i].census;
    if (census_lost)
        store_script(to, "DELETE FROM assignments; DELETE FROM patients; DELETE FROM looks");
    store_fact_set(to, census_lost_fact, census_lost);
    query_run(to,
              "INSERT INTO facts SELECT 'outage.credentials', ifnull(max(id), 0) FROM credentials",
              NO_ARGS);
}

static void numbering_continue(struct store *from, struct store *to, int64_t first_alarm)
{
    /* Where the readings are damaged, any number beyond theirs will do. */
    int64_t last = store_reading_last_id(from);
    store_fact_set(to, "readings.highest_deleted", store_error(from) ? first_alarm : last);
    query_run(to, "DELETE FROM sqlite_sequence WHERE name = 'alarms'", NO_ARGS);
    query_run(to, "INSERT INTO sqlite_sequence VALUES ('alarms', ?)", ARGS(INT(first_alarm - 1)));
}

struct store *store_outage_open(struct store *from, int64_t first_alarm, struct problem *problem)
{
    struct store *to = store_open(":memory:", problem);
    if (!to)
        return NULL;
    /* Rows may refer to others that were left behind. */
    store_script(to, "PRAGMA foreign_keys = OFF");
    store_script(to, ended_sessions_schema);
    store_begin(to);
    store_begin(from);
    parts_copy(from, to);
    numbering_continue(from, to, first_alarm);
    store_commit(from);
    if (store_commit(to))
        return to;
    problem_set(problem, PROBLEM_UNAVAILABLE, "%s", store_error(to));
    store_close(to);
    return NULL;
}

bool store_outage_lacks_census(struct store *store)
{
    return store_fact(store, census_lost_fact);
}

bool store_outage_ended_session(struct store *store, int64_t session)
{
    return query_value(store, "SELECT 1 FROM ended_sessions WHERE id = ?", ARGS(INT(session)));
}

void store_outage_hand_back(struct store *store, struct store *to)
{
    assert(to->writer && to != store);
    struct query ended = query_start(store, "SELECT id FROM ended_sessions", NO_ARGS);
    while (query_next(&ended))
        query_run(to, "DELETE FROM credentials WHERE id = ?", ARGS(INT(query_int(&ended))));
    bool copied =
        copy_rows(store,
                  "SELECT NULL, kind, hash, name, role, parent, user, created, expires"
                  " FROM credentials"
                  " WHERE id > (SELECT value FROM facts WHERE name = 'outage.credentials')",
                  to, "credentials") &&
        copy_rows(store, "SELECT NULL, time, actor, action, patient, detail FROM audit", to,
                  "audit") &&
        /* The alarms of an outage are not kept, so a note keeps only which kind it was about. */
        copy_rows(store,
                  "SELECT NULL, patient, time, actor, text, NULL, condition, NULL, NULL, NULL"
                  " FROM notes ORDER BY id",
                  to, "notes");
    if (!copied)
        store_fail(to);
}

void store_outage_trim(struct store *store)
{
    query_run(store,
              "DELETE FROM waveform_runs WHERE (SELECT settled FROM waveforms WHERE id = waveform)",
              NO_ARGS);
}
