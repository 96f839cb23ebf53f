#include "daemon/store/patients.h"

#include <string.h>

#include "daemon/base/text.h"
#include "daemon/store/cache.h"
#include "daemon/store/query.h"

#define COLUMNS \
    "id, name, mrn, born, ward, bed, profile, interval_min, admitted, admitted_steady," \
    " discharged, stay_start, rejudged_through"
#define SELECT_PATIENTS "SELECT " COLUMNS ", like_name, shared_bed FROM patients"
#define VALUES "(?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13)"

/* A patient who was last saved before a vital was added has no row for it, and must not go
 * unwatched: the built-in limits of their profile stand in. */
static struct limits limits_without_rows(enum profile profile)
{
    struct limits limits =
        profile_limits((unsigned)profile < PROFILE_COUNT ? profile : PROFILE_ADULT);
    memset(limits.of, 0, VITAL_ORIGINAL_COUNT * sizeof *limits.of);
    return limits;
}

static void limits_load(struct store *store, struct patient *patient)
{
    patient->limits = limits_without_rows(patient->profile);
    struct query query = query_start(
        store, "SELECT vital, critical_low, low, high, critical_high FROM limits WHERE patient = ?",
        ARGS(INT(patient->id)));
    while (query_next(&query)) {
        int *row = patient->limits.of[query_int(&query)];
        for (int limit = 0; limit < LIMIT_COUNT; limit++)
            row[limit] = (int)query_int(&query);
    }
}

static void patient_take(struct query *query, struct patient *patient)
{
    patient->id = query_int(query);
    TEXT_COPY(patient->name, query_text(query));
    TEXT_COPY(patient->mrn, query_text(query));
    TEXT_COPY(patient->born, query_text(query));
    TEXT_COPY(patient->ward, query_text(query));
    TEXT_COPY(patient->bed, query_text(query));
    patient->profile = query_int(query);
    patient->interval_min = (int)query_int(query);
    patient->admitted.wall = query_int(query);
    patient->admitted.steady = query_int(query);
    patient->discharged = query_int(query);
    patient->stay_start = query_int(query);
    patient->rejudged_through = query_int(query);
    patient->like_name = query_int(query);
    patient->shared_bed = query_int(query);
    limits_load(query->store, patient);
}

bool store_patient_load(struct store *store, int64_t id, struct patient *patient)
{
    if (cache_recall(store, CACHE_PATIENT, id, patient, sizeof *patient))
        return true;
    struct query query = query_start(store, SELECT_PATIENTS " WHERE id = ?", ARGS(INT(id)));
    if (!query_next(&query))
        return false;
    patient_take(&query, patient);
    query_end(&query);
    cache_keep(store, CACHE_PATIENT, id, patient, sizeof *patient);
    return true;
}

void store_patient_save(struct store *store, struct patient *patient)
{
    const struct argument *row = ARGS(
        INT_OR_NULL(patient->id), TEXT(patient->name), TEXT(patient->mrn), TEXT(patient->born),
        TEXT(patient->ward), TEXT(patient->bed), INT(patient->profile), INT(patient->interval_min),
        INT(patient->admitted.wall), INT(patient->admitted.steady),
        INT_OR_NULL(patient->discharged), INT(patient->stay_start), INT(patient->rejudged_through));
    if (patient->id)
        query_run(store, "UPDATE patients SET (" COLUMNS ") = " VALUES " WHERE id = ?1", row);
    else
        patient->id = query_insert(store, "INSERT INTO patients (" COLUMNS ") VALUES " VALUES, row);

    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        const int *limits = patient->limits.of[vital];
        query_run(store, "REPLACE INTO limits VALUES (?, ?, ?, ?, ?, ?)",
                  ARGS(INT(patient->id), INT(vital), INT(limits[LIMIT_CRITICAL_LOW]),
                       INT(limits[LIMIT_LOW]), INT(limits[LIMIT_HIGH]),
                       INT(limits[LIMIT_CRITICAL_HIGH])));
    }
}

int64_t store_patient_with_mrn(struct store *store, const char *mrn)
{
    return query_value(store, "SELECT id FROM patients WHERE mrn = ? AND mrn != ''",
                       ARGS(TEXT(mrn)));
}

int64_t store_bed_holder(struct store *store, const struct patient *patient)
{
    return query_value(
        store,
        "SELECT id FROM patients WHERE bed = ? COLLATE NOCASE AND ward = ? COLLATE ward"
        " AND discharged IS NULL AND bed != '' AND id != ?",
        ARGS(TEXT(patient->bed), TEXT(patient->ward), INT(patient->id)));
}

/* Flips `flag` where it is wrong, for patient ?1 and those of ward ?2 who are `concerned`. */
#define CAUTION_RENEW(flag, concerned, clash) \
    "UPDATE patients AS p SET " flag " = NOT " flag " WHERE id IN (SELECT ?1 UNION" \
    "  SELECT id FROM patients WHERE discharged IS NULL AND ward = ?2 AND " concerned ")" \
    " AND " flag " != (discharged IS NULL AND EXISTS (SELECT 1 FROM patients o" \
    "  WHERE o.discharged IS NULL AND o.ward = p.ward AND o.id != p.id AND " clash "))" \
    " RETURNING id"

void store_cautions_renew(struct store *store, const struct patient *patient, struct ids *changed)
{
    struct query query = query_start(
        store, CAUTION_RENEW("like_name", "names_alike(name, ?3)", "names_alike(o.name, p.name)"),
        ARGS(INT(patient->id), TEXT(patient->ward), TEXT(patient->name)));
    while (query_next(&query))
        ids_add(changed, query_int(&query));
    query = query_start(store,
                        CAUTION_RENEW("shared_bed",
                                      "(shared_bed OR (bed != '' AND bed = ?3 COLLATE NOCASE))",
                                      "o.bed != '' AND +o.bed = p.bed COLLATE NOCASE"),
                        ARGS(INT(patient->id), TEXT(patient->ward), TEXT(patient->bed)));
    while (query_next(&query))
        ids_add(changed, query_int(&query));
}

struct ids store_patients_admitted(struct store *store, const char *ward)
{
    return query_ids(
        store,
        ward ? "SELECT id FROM patients WHERE discharged IS NULL AND ward = ? COLLATE ward"
             : "SELECT id FROM patients WHERE discharged IS NULL ORDER BY id",
        ARGS(TEXT(ward)));
}

void store_patients_list(struct store *store, const struct patient_filter *filter,
                         struct page *page, patient_visitor *visit, void *context)
{
    struct query query = QUERY_PAGE(
        store, page,
        SELECT_PATIENTS " WHERE (?6 IS NULL OR ?6 = (discharged IS NULL))"
                        " AND (?7 IS NULL OR ward = ?7 COLLATE ward) AND (?8 IS NULL OR mrn = ?8)"
                        " AND (?9 IS NULL OR words_found(?9, name || ' ' || mrn))",
        "admitted", ONLY_IF(filter->which != PATIENTS_ALL, INT(filter->which == PATIENTS_ADMITTED)),
        TEXT(filter->ward), TEXT(filter->mrn), TEXT(filter->search));
    while (query_next(&query)) {
        struct patient patient;
        patient_take(&query, &patient);
        if (page_take(page, patient.admitted.wall, patient.id))
            visit(context, &patient);
    }
}
