#include "daemon/store/wards.h"

#include "daemon/base/text.h"
#include "daemon/store/query.h"

int64_t store_ward_named(struct store *store, const char *name)
{
    return query_value(store, "SELECT id FROM wards WHERE name = ? COLLATE ward", ARGS(TEXT(name)));
}

bool store_ward_load(struct store *store, int64_t id, struct ward *ward)
{
    *ward = (struct ward){0};
    struct query query =
        query_start(store, "SELECT name, profile FROM wards WHERE id = ?", ARGS(INT(id)));
    if (!query_next(&query))
        return false;
    ward->id = id;
    TEXT_COPY(ward->name, query_text(&query));
    ward->profile = query_int(&query);
    query_end(&query);

    query =
        query_start(store, "SELECT name FROM beds WHERE ward = ? ORDER BY position", ARGS(INT(id)));
    while (query_next(&query))
        ward_bed_append(ward, query_text(&query));
    return true;
}

static void bed_insert(struct store *store, int64_t ward, int64_t position, const char *bed)
{
    query_run(store, "INSERT INTO beds VALUES (?, ?, ?)",
              ARGS(INT(ward), INT(position), TEXT(bed)));
}

void store_ward_save(struct store *store, struct ward *ward)
{
    const struct argument *row = ARGS(INT_OR_NULL(ward->id), TEXT(ward->name), INT(ward->profile));
    if (ward->id)
        query_run(store, "UPDATE wards SET name = ?2, profile = ?3 WHERE id = ?1", row);
    else
        ward->id =
            query_insert(store, "INSERT INTO wards (id, name, profile) VALUES (?, ?, ?)", row);

    query_run(store, "DELETE FROM beds WHERE ward = ?", ARGS(INT(ward->id)));
    int64_t position = 0;
    for (const char *bed = ward_bed_next(ward, NULL); bed; bed = ward_bed_next(ward, bed))
        bed_insert(store, ward->id, ++position, bed);
}

void store_bed_add(struct store *store, int64_t ward, const char *bed)
{
    int64_t position =
        query_value(store,
                    "SELECT coalesce(min(position) FILTER (WHERE name > ? COLLATE bed),"
                    " max(position) + 1, 1) FROM beds WHERE ward = ?",
                    ARGS(TEXT(bed), INT(ward)));
    query_run(store, "UPDATE beds SET position = position + 1 WHERE ward = ? AND position >= ?",
              ARGS(INT(ward), INT(position)));
    bed_insert(store, ward, position, bed);
}

void store_ward_delete(struct store *store, int64_t id)
{
    query_run(store, "DELETE FROM wards WHERE id = ?", ARGS(INT(id)));
}

void store_wards_list(struct store *store, ward_visitor *visit, void *context)
{
    struct query query =
        query_start(store, "SELECT id FROM wards ORDER BY name COLLATE bed", NO_ARGS);
    while (query_next(&query)) {
        struct ward ward;
        if (store_ward_load(store, query_int(&query), &ward))
            visit(context, &ward);
        ward_free(&ward);
    }
}
