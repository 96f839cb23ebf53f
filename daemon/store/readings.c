#include "daemon/store/readings.h"

#include <assert.h>

#include "daemon/base/text.h"
#include "daemon/store/connection.h"
#include "daemon/store/query.h"
#include "daemon/ward/observations.h"

#define COLUMNS \
    "patient, time, verdict, source" VITAL_COLUMNS ", map_derived, flags," \
    " dropped, failed, received, clock, device, sent_id, mrn, error, reasons, review, doubt," \
    " critical, early, late, unproved, unreadable"
#define SELECT_READINGS "SELECT id, " COLUMNS ", voided FROM readings"

/* EACH_VITAL(ROW) is a list of arguments, one for each vital. A ROW starts with its comma. */
#define WITHOUT_FIRST(first, ...) __VA_ARGS__
#define LIST_OF(...) WITHOUT_FIRST(__VA_ARGS__)
#define EACH_VITAL(ROW) LIST_OF(VITAL_TABLE(ROW))
#define ITS_VALUE(id, ...) , INT_OR_NULL(reading->values[VITAL_##id])
#define IS_WANTED(id, ...) , INT(filter->vitals >> VITAL_##id & 1)

#define AND_SAME_VALUE(id, key, ...) " AND " #key " IS ?"
#define OR_HAS_WANTED(id, key, ...) " OR " #key " AND ?"

int64_t store_reading_first_received(struct store *store, const struct reading *reading,
                                     const struct reading_identity *identity)
{
    if (!identity->known)
        return 0;
    return query_value(
        store,
        "SELECT received FROM readings WHERE ifnull(sent_id, sent_time) = ? AND device = ?"
        " AND fingerprint = ? AND (? OR sent_time IS ?) AND received > ?",
        ARGS(*reading->sent_id ? TEXT(reading->sent_id) : INT(identity->sent_time),
             TEXT(reading->device), INT(identity->fingerprint), INT(identity->any_time),
             ONLY_IF(identity->timed, INT(identity->sent_time)), INT(identity->since)));
}

void store_reading_add(struct store *store, struct reading *reading,
                       const struct reading_identity *identity)
{
    struct unwritten *unwritten = &store->unwritten;
    if (!unwritten->last_reading)
        unwritten->last_reading = store_reading_last_id(store);
    reading->id = query_insert(
        store,
        "INSERT INTO readings (id, " COLUMNS ", sent_time, fingerprint) VALUES"
        " (?, ?, ?, ?, ?" VITAL_PLACES
        ", ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        ARGS(INT(++unwritten->last_reading), INT_OR_NULL(reading->patient), INT(reading->time),
             INT(reading->verdict), INT(reading->source), EACH_VITAL(ITS_VALUE),
             INT(reading->map_derived), INT(reading->flags), INT(reading->dropped),
             INT(reading->failed), INT(reading->received), INT(reading->clock),
             TEXT(reading->device), TEXT_OR_NULL(reading->sent_id), TEXT_OR_NULL(reading->mrn),
             TEXT_OR_NULL(reading->error), TEXT_OR_NULL(reading->reasons), INT(reading->review),
             INT(reading->doubt), INT(reading->critical), INT(reading->early), INT(reading->late),
             INT(reading->unproved), INT(reading->unreadable),
             ONLY_IF(identity && identity->timed, INT(identity->sent_time)),
             ONLY_IF(identity && identity->known, INT(identity->fingerprint))));
    assert((unsigned)reading->verdict <= VERDICT_NO_VALUES);
    if (reading->verdict == VERDICT_NO_VALUES)
        query_run(store, "UPDATE facts SET value = value + 1 WHERE name = 'verdict.3'", NO_ARGS);
    else
        unwritten->added[reading->verdict]++;
}

static void void_signature_load(struct store *store, struct reading *reading)
{
    struct query query = query_start(
        store, "SELECT time, actor, note FROM corrections WHERE reading = ? AND kind = ?",
        ARGS(INT(reading->id), INT(CORRECTION_VOIDED)));
    while (query_next(&query)) {
        reading->voided.time = query_int(&query);
        TEXT_COPY(reading->voided.by, query_text(&query));
        TEXT_COPY(reading->voided.note, query_text(&query));
    }
}

static void reading_take(struct query *query, struct reading *reading)
{
    *reading = (struct reading){.id = query_int(query)};
    reading->patient = query_int(query);
    reading->time = query_int(query);
    reading->verdict = query_int(query);
    reading->source = query_int(query);
    query_values(query, reading->values);
    reading->map_derived = query_int(query);
    reading->flags = query_int(query);
    reading->dropped = query_int(query);
    reading->failed = query_int(query);
    reading->received = query_int(query);
    reading->clock = query_int(query);
    TEXT_COPY(reading->device, query_text(query));
    TEXT_COPY(reading->sent_id, query_text(query));
    TEXT_COPY(reading->mrn, query_text(query));
    TEXT_COPY(reading->error, query_text(query));
    TEXT_COPY(reading->reasons, query_text(query));
    reading->review = query_int(query);
    reading->doubt = query_int(query);
    reading->critical = query_int(query);
    reading->early = query_int(query);
    reading->late = query_int(query);
    reading->unproved = query_int(query);
    reading->unreadable = query_int(query);
    if (query_int(query))
        void_signature_load(query->store, reading);
}

bool store_reading_load(struct store *store, int64_t id, struct reading *reading)
{
    struct query query = query_start(store, SELECT_READINGS " WHERE id = ?", ARGS(INT(id)));
    if (!query_next(&query))
        return false;
    reading_take(&query, reading);
    query_end(&query);
    return true;
}

void store_reading_rescored(struct store *store, int64_t reading, int64_t time)
{
    query_run(store,
              "INSERT INTO corrections SELECT NULL, r.id, ?, p.id, p.mrn, p.id, ?, '', ''"
              " FROM readings r JOIN patients p ON p.id = r.patient WHERE r.id = ?",
              ARGS(INT(CORRECTION_RESCORED), INT(time), INT(reading)));
}

void store_reading_correct(struct store *store, const struct reading *reading, enum correction kind,
                           int64_t former_patient, const struct signature *signature)
{
    query_run(store,
              "UPDATE readings SET (patient, verdict, voided, reasons, review, doubt, critical)"
              " = (?, ?, ?, ?, ?, ?, ?) WHERE id = ?",
              ARGS(INT_OR_NULL(reading->patient), INT(reading->verdict),
                   INT(reading->voided.time != 0), TEXT_OR_NULL(reading->reasons),
                   INT(reading->review), INT(reading->doubt), INT(reading->critical),
                   INT(reading->id)));
    query_run(store,
              "INSERT INTO corrections VALUES"
              " (NULL, ?1, ?2, ?3, (SELECT mrn FROM patients WHERE id = ?3), ?4, ?5, ?6, ?7)",
              ARGS(INT(reading->id), INT(kind), INT_OR_NULL(former_patient),
                   INT_OR_NULL(reading->patient), INT(signature->time), TEXT(signature->by),
                   TEXT(signature->note)));
}

void store_readings_renumber(struct store *store, int64_t patient,
                             const struct signature *signature)
{
    query_run(store,
              "INSERT INTO corrections SELECT NULL, r.id, ?, p.id, p.mrn, p.id, ?, ?, ?"
              " FROM patients p JOIN readings r ON r.patient = p.id AND r.time >= p.stay_start"
              " WHERE p.id = ? AND r.verdict != ? AND r.source != ? AND NOT r.voided"
              " ORDER BY r.time",
              ARGS(INT(CORRECTION_RENUMBERED), INT(signature->time), TEXT(signature->by),
                   TEXT(signature->note), INT(patient), INT(VERDICT_REJECTED), INT(SOURCE_IMPORT)));
}

int64_t store_reading_last_id(struct store *store)
{
    return query_value(store,
                       "SELECT max(value, ifnull((SELECT max(id) FROM readings), 0)) FROM facts"
                       " WHERE name = 'readings.highest_deleted'",
                       NO_ARGS);
}

struct ids store_readings_filed_since(struct store *store, const struct assignment *assignment,
                                      int64_t time)
{
    return query_ids(store,
                     "SELECT id FROM readings WHERE patient = ?1 AND time + late >= ?2"
                     " AND device = ?3 AND NOT voided AND NOT EXISTS (SELECT 1 FROM corrections"
                     " WHERE reading = readings.id AND kind = ?4) ORDER BY +id",
                     ARGS(INT(assignment->patient), INT(time), TEXT(assignment->device),
                          INT(CORRECTION_ASSIGNED)));
}

enum priority store_unassigned_priority(struct store *store, const char *device)
{
    return query_value(store,
                       "SELECT iif(critical, ?, ?) FROM readings INDEXED BY readings_unassigned"
                       " WHERE review = 1 AND device = ? ORDER BY critical DESC",
                       ARGS(INT(PRIORITY_HIGH), INT(PRIORITY_LOW), TEXT(device)));
}

struct ids store_unassigned_mild(struct store *store, const char *device)
{
    return query_ids(store,
                     "SELECT id FROM readings INDEXED BY readings_unassigned"
                     " WHERE review = 1 AND device = ? AND critical = 0 ORDER BY id DESC LIMIT 500",
                     ARGS(TEXT(device)));
}

void store_reading_mark_critical(struct store *store, int64_t id)
{
    query_run(store, "UPDATE readings SET critical = true WHERE id = ?", ARGS(INT(id)));
}

int64_t store_verdict_count(struct store *store, enum verdict verdict)
{
    return query_value(store, "SELECT value FROM facts WHERE name = 'verdict.' || ?",
                       ARGS(INT(verdict)));
}

static void readings_visit(struct query query, struct page *page, reading_visitor *visit,
                           void *context)
{
    while (query_next(&query)) {
        struct reading reading;
        reading_take(&query, &reading);
        if (page_take(page, reading.time, reading.id))
            visit(context, &reading);
    }
}

void store_readings_of_patient(struct store *store, int64_t patient, unsigned also,
                               struct page *page, reading_visitor *visit, void *context)
{
    readings_visit(QUERY_PAGE(store, page,
                              SELECT_READINGS
                              " WHERE patient = ?6 AND (?7 OR NOT voided) AND (verdict < 2"
                              " OR iif(verdict = 2, ?8, ?9))",
                              "time", INT(patient), INT(also & READINGS_VOIDED),
                              INT(also & READINGS_REJECTED), INT(also & READINGS_NO_VALUES)),
                   page, visit, context);
}

void store_readings_to_review(struct store *store, enum review review, struct page *page,
                              reading_visitor *visit, void *context)
{
    readings_visit(QUERY_PAGE(store, page, SELECT_READINGS " WHERE review = ?6 AND review > 0",
                              "time", INT(review)),
                   page, visit, context);
}

void store_payload_add(struct store *store, int64_t reading, const void *bytes, size_t size)
{
    query_run(store, "INSERT INTO payloads VALUES (?, ?, ?)",
              ARGS(INT(reading), INT((int64_t)size),
                   BLOB(bytes, size < MESSAGE_MAX ? size : MESSAGE_MAX)));
    while (store_fact(store, "payload_bytes") > PAYLOADS_MAX &&
           query_run(store,
                     "DELETE FROM payloads WHERE reading = (SELECT min(reading) FROM payloads)",
                     NO_ARGS))
        continue;
}

int64_t store_payload_load(struct store *store, int64_t reading, size_t most, struct buffer *bytes)
{
    struct query query = query_start(store, "SELECT size, bytes FROM payloads WHERE reading = ?",
                                     ARGS(INT(reading)));
    int64_t sent = -1;
    while (query_next(&query)) {
        size_t kept;
        sent = query_int(&query);
        const void *data = query_blob(&query, &kept);
        buffer_add(bytes, data, kept < most ? kept : most);
    }
    return sent;
}

bool store_reading_has_twin(struct store *store, const struct reading *reading)
{
    return query_value(
        store, "SELECT 1 FROM readings WHERE patient = ? AND time = ?" VITAL_TABLE(AND_SAME_VALUE),
        ARGS(INT(reading->patient), INT(reading->time), EACH_VITAL(ITS_VALUE)));
}

void store_readings_search(struct store *store, const struct reading_filter *filter,
                           struct page *page, reading_visitor *visit, void *context)
{
    struct query query = QUERY_PAGE(
        store, page,
        "SELECT id FROM readings WHERE patient = ?6 AND verdict != 2"
        " AND ?7 & iif(voided, 4, 1 << (verdict = 1)) AND (source != 0 AND EXISTS (SELECT 1 FROM"
        " observations WHERE reading = id AND (consciousness AND ?8 OR breathing AND ?9"
        " OR oxygen_flow AND ?10 OR scored AND NOT missing AND ?11))" VITAL_TABLE(
            OR_HAS_WANTED) ")",
        "time", INT(filter->patient), INT(filter->standings), INT(filter->consciousness),
        INT(filter->breathing), INT(filter->oxygen_flow), INT(filter->score),
        EACH_VITAL(IS_WANTED));
    while (query_next(&query)) {
        struct reading reading;
        if (store_reading_load(store, query_int(&query), &reading) &&
            page_take(page, reading.time, reading.id))
            visit(context, &reading);
    }
}
