#include "daemon/store/notes.h"

#include <sys/param.h>

#include "daemon/base/text.h"
#include "daemon/store/query.h"
#include "daemon/ward/conditions.h"
#include "daemon/ward/readings.h"

#define SELECT_NOTES \
    "SELECT id, patient, time, actor, text, voided, voided_by, void_reason, alarm, condition" \
    " FROM notes WHERE "

static void signature_take(struct query *query, struct signature *signature)
{
    signature->time = query_int(query);
    TEXT_COPY(signature->by, query_text(query));
    TEXT_COPY(signature->note, query_text(query));
}

static bool note_next(struct query *query, struct patient_note *note)
{
    if (!query_next(query))
        return false;
    note->id = query_int(query);
    note->patient = query_int(query);
    signature_take(query, &note->written);
    signature_take(query, &note->voided);
    note->alarm = query_int(query);
    note->condition = condition_find(query_text(query));
    return true;
}

static bool note_first(struct query query, struct patient_note *note)
{
    bool found = note_next(&query, note);
    query_end(&query);
    return found;
}

void store_note_add(struct store *store, struct patient_note *note)
{
    const struct signature *written = &note->written;
    note->id = query_insert(
        store,
        "INSERT INTO notes (patient, time, actor, text, alarm, condition) VALUES (?, ?, ?, ?, ?, "
        "?)",
        ARGS(INT(note->patient), INT(written->time), TEXT(written->by), TEXT(written->note),
             INT_OR_NULL(note->alarm),
             ONLY_IF(note->condition >= 0, TEXT(condition_facts(note->condition)->name))));
}

void store_note_void(struct store *store, const struct patient_note *note)
{
    const struct signature *voided = &note->voided;
    query_run(store, "UPDATE notes SET voided = ?, voided_by = ?, void_reason = ? WHERE id = ?",
              ARGS(INT(voided->time), TEXT(voided->by), TEXT(voided->note), INT(note->id)));
}

bool store_note_load(struct store *store, int64_t id, struct patient_note *note)
{
    return note_first(query_start(store, SELECT_NOTES "id = ?", ARGS(INT(id))), note);
}

/* By id, since the clock may have been set back. */
bool store_note_latest(struct store *store, const struct patient *patient,
                       struct patient_note *note)
{
    return note_first(query_start(store,
                                  SELECT_NOTES "id = (SELECT max(id) FROM notes WHERE patient = ?"
                                               " AND time >= ? AND voided IS NULL)",
                                  ARGS(INT(patient->id), INT(patient->stay_start))),
                      note);
}

bool store_note_is_repeat(struct store *store, const struct patient_note *note, int64_t time)
{
    return query_value(store,
                       "SELECT 1 FROM notes WHERE patient = ? AND time >= ? AND alarm = ?"
                       " AND actor = ? AND text = ?",
                       ARGS(INT(note->patient), INT(time), INT(note->alarm), TEXT(note->written.by),
                            TEXT(note->written.note)));
}

void store_notes_list(struct store *store, int64_t patient, struct page *page, note_visitor *visit,
                      void *context)
{
    struct patient_note note;
    struct query query = QUERY_PAGE(store, page, SELECT_NOTES "patient = ?6", "time", INT(patient));
    while (note_next(&query, &note))
        if (page_take(page, note.written.time, note.id))
            visit(context, &note);
}

#define LOWEST(id, key, ...) ", min(" #key ")"
#define HIGHEST(id, key, ...) ", max(" #key ")"
#define EXTREMES VITAL_TABLE(LOWEST) VITAL_TABLE(HIGHEST)

struct shift store_shift(struct store *store, const struct patient *patient, int64_t time)
{
    struct shift shift = {0};
    struct query query = query_start(
        store,
        "SELECT (SELECT count(*) FROM notes WHERE patient = ?1 AND time >= ?2"
        " AND voided IS NULL)" EXTREMES
        " FROM readings WHERE patient = ?1 AND time >= ?2 AND NOT voided AND source != ?3",
        ARGS(INT(patient->id), INT(MAX(time, patient->stay_start)), INT(SOURCE_IMPORT)));
    if (query_next(&query)) {
        shift.notes = query_int(&query);
        query_values(&query, shift.lowest);
        query_values(&query, shift.highest);
    }
    query_end(&query);
    return shift;
}
