#include "daemon/store/retention.h"

#include "daemon/base/buffer.h"
#include "daemon/store/connection.h"
#include "daemon/store/query.h"

enum { ERASE_READINGS = 500, ERASE_ALARMS = 100 };

void store_payloads_delete_before(struct store *store, int64_t time, int64_t most)
{
    query_run(store,
              "DELETE FROM payloads WHERE reading IN (SELECT id FROM readings WHERE received < ?"
              " AND id IN (SELECT reading FROM payloads ORDER BY reading LIMIT ?))",
              ARGS(INT(time), INT(most)));
}

#define PARKED \
    "SELECT 1 FROM parked p INDEXED BY parked_by_reading CROSS JOIN sinks s" \
    " ON s.name = p.sink AND s.kind = p.sink_kind AND s.in_use WHERE p.reading = readings.id"
#define CORRECTED_UNSENT \
    "SELECT 1 FROM corrections c, sinks s WHERE c.reading = readings.id" \
    " AND s.in_use AND c.id > s.correction"

int64_t store_readings_delete_before(struct store *store, int64_t time, int64_t after, int64_t most)
{
    int64_t last = query_value(store,
                               "SELECT max(id) FROM (SELECT id, received FROM readings WHERE id > ?"
                               " ORDER BY id LIMIT ?) WHERE received < ?",
                               ARGS(INT(after), INT(most), INT(time)));
    query_run(store,
              "DELETE FROM readings WHERE id > ? AND id <= ? AND received < ? AND review != 1"
              " AND NOT EXISTS (SELECT 1 FROM patients"
              " WHERE patients.id = readings.patient AND discharged IS NULL)"
              " AND NOT EXISTS (SELECT 1 FROM sinks WHERE in_use AND reading < readings.id)"
              " AND NOT EXISTS (" PARKED ") AND NOT EXISTS (" CORRECTED_UNSENT ")",
              ARGS(INT(after), INT(last), INT(time)));
    return last;
}

#define MRN "(SELECT nullif(mrn, '') FROM patients WHERE id = ?1)"
/* A reading with one patient's record number that is not theirs is, or has been, under review. */
#define REVIEWED "(SELECT id FROM readings WHERE review > 0 UNION SELECT reading FROM corrections)"

int64_t store_erasure_obstacle(struct store *store, int64_t patient)
{
    return query_value(store,
                       "SELECT id FROM readings WHERE id IN (SELECT reading FROM corrections"
                       " WHERE to_patient = ?1 AND from_patient != ?1) AND patient = ?1"
                       " AND (EXISTS (" PARKED " AND p.patient != ?1)"
                       " OR EXISTS (" CORRECTED_UNSENT " AND c.from_patient != ?1))",
                       ARGS(INT(patient)));
}

int64_t store_erasure_begin(struct store *store, int64_t patient)
{
    const struct argument *id = ARGS(INT(patient));
    query_run(store, "INSERT OR IGNORE INTO erasures VALUES (?)", id);
    /* These may be somebody else's measurements, so they lose only the number. */
    query_run(store, "UPDATE readings SET mrn = NULL WHERE mrn = " MRN " AND id IN " REVIEWED, id);
    query_run(store,
              "UPDATE waveforms SET mrn = '' WHERE mrn = " MRN
              " AND (reading IS NULL OR reading IN " REVIEWED ")",
              id);
    query_run(store,
              "DELETE FROM payloads WHERE instr(bytes, CAST('\"' || " MRN " || '\"' AS BLOB))", id);
    query_run(store, "UPDATE corrections SET from_mrn = NULL WHERE from_patient = ?", id);
    /* A receiver's words may name them. */
    query_run(store, "UPDATE sinks SET error = '', error_time = 0", NO_ARGS);
    query_run(store, "DELETE FROM notes WHERE patient = ?", id);
    query_run(store, "DELETE FROM assignments WHERE patient = ?", id);
    query_run(store,
              "UPDATE patients SET (name, mrn, born, ward, bed) = ('Being erased', '', '', '', '')"
              " WHERE id = ?",
              id);
    return query_run(store, "DELETE FROM parked WHERE patient = ?", id);
}

int64_t store_erasure_next(struct store *store)
{
    return query_value(store, "SELECT min(patient) FROM erasures", NO_ARGS);
}

/* The tables are found in the schema, so that one added later cannot be forgotten. */
static void patient_rows_delete(struct store *store, int64_t patient)
{
    struct buffer script = {0};
    struct query query =
        query_start(store,
                    "SELECT format('DELETE FROM \"%w\" WHERE patient = %d;', tables.name, ?)"
                    " FROM sqlite_schema AS tables, pragma_table_info(tables.name) AS columns"
                    " WHERE tables.type = 'table' AND columns.name = 'patient'",
                    ARGS(INT(patient)));
    while (query_next(&query))
        buffer_add_text(&script, query_text(&query));
    store_script(store, script.data);
    buffer_free(&script);
}

bool store_erasure_advance(struct store *store, int64_t patient)
{
    int64_t readings = query_run(
        store,
        "DELETE FROM readings WHERE id IN (SELECT id FROM readings WHERE patient = ? LIMIT ?)",
        ARGS(INT(patient), INT(ERASE_READINGS)));
    int64_t alarms = query_run(
        store, "DELETE FROM alarms WHERE id IN (SELECT id FROM alarms WHERE patient = ? LIMIT ?)",
        ARGS(INT(patient), INT(ERASE_ALARMS)));
    if (readings == ERASE_READINGS || alarms == ERASE_ALARMS)
        return false;
    query_run(store,
              "UPDATE corrections SET from_patient = nullif(from_patient, ?1),"
              " to_patient = nullif(to_patient, ?1) WHERE ?1 IN (from_patient, to_patient)",
              ARGS(INT(patient)));
    patient_rows_delete(store, patient);
    query_run(store, "DELETE FROM patients WHERE id = ?", ARGS(INT(patient)));
    return true;
}
