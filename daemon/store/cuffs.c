#include "daemon/store/cuffs.h"

#include "daemon/base/text.h"
#include "daemon/store/memo.h"
#include "daemon/store/query.h"

#define CUFF_FACTS \
    "state, category, battery, heard, heard_steady, clock_proved, clock_wrong, status_at, " \
    "lost_at, beats, scheduled"
#define CUFF_VALUES "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?"
#define SELECT_CUFFS "SELECT id, device, " CUFF_FACTS " FROM cuffs"
#define SELECT_ASSIGNMENTS \
    "SELECT id, patient, device, since, until IS NULL, until FROM assignments"

static void cuff_take(struct query *query, struct cuff *cuff)
{
    cuff->id = query_int(query);
    TEXT_COPY(cuff->device, query_text(query));
    cuff->state = query_int(query);
    cuff->category = query_int(query);
    cuff->battery = (int)query_int(query);
    cuff->heard.wall = query_int(query);
    cuff->heard.steady = query_int(query);
    cuff->clock_proved = query_int(query);
    cuff->clock_wrong = query_int(query);
    cuff->status_at = query_int(query);
    cuff->lost_at = query_int(query);
    cuff->beats = query_int(query);
    cuff->scheduled = (int)query_int(query);
    cuff->changed = false;
}

void store_cuff_load(struct store *store, const char *device, struct cuff *cuff)
{
    *cuff = (struct cuff){.battery = BATTERY_UNKNOWN, .scheduled = SCHEDULE_NEVER_SENT};
    TEXT_COPY(cuff->device, device);
    struct query query = query_start(store, SELECT_CUFFS " WHERE device = ?", ARGS(TEXT(device)));
    if (query_next(&query))
        cuff_take(&query, cuff);
    query_end(&query);
}

void store_cuff_save(struct store *store, struct cuff *cuff)
{
    const struct argument *row =
        ARGS(INT(cuff->state), INT(cuff->category), INT(cuff->battery), INT(cuff->heard.wall),
             INT(cuff->heard.steady), INT(cuff->clock_proved), INT(cuff->clock_wrong),
             INT(cuff->status_at), INT(cuff->lost_at), INT(cuff->beats), INT(cuff->scheduled),
             cuff->id ? INT(cuff->id) : TEXT(cuff->device));
    if (cuff->id)
        query_run(store, "UPDATE cuffs SET (" CUFF_FACTS ") = (" CUFF_VALUES ") WHERE id = ?", row);
    else
        cuff->id = query_insert(
            store, "INSERT INTO cuffs (" CUFF_FACTS ", device) VALUES (" CUFF_VALUES ", ?)", row);
}

void store_cuffs_list(struct store *store, struct page *page, cuff_visitor *visit, void *context)
{
    struct query query = QUERY_PAGE(store, page, SELECT_CUFFS " WHERE ?6", "id", INT(true));
    while (query_next(&query)) {
        struct cuff cuff;
        cuff_take(&query, &cuff);
        if (page_take(page, cuff.id, cuff.id))
            visit(context, &cuff);
    }
}

int store_cuffs_worn(struct store *store, int64_t patient, cuff_visitor *visit, void *context)
{
    struct query query = query_start(store,
                                     SELECT_CUFFS " WHERE device IN (SELECT device FROM assignments"
                                                  " WHERE patient = ? AND until IS NULL)",
                                     ARGS(INT(patient)));
    int count = 0;
    for (; query_next(&query); count++) {
        struct cuff cuff;
        cuff_take(&query, &cuff);
        if (visit)
            visit(context, &cuff);
    }
    return count;
}

static bool assignment_next(struct query *query, struct assignment *assignment)
{
    if (!query_next(query))
        return false;
    assignment->id = query_int(query);
    assignment->patient = query_int(query);
    TEXT_COPY(assignment->device, query_text(query));
    assignment->start = query_int(query);
    assignment->end = query_int(query) ? STILL_WORN : query_int(query);
    return true;
}

static bool assignment_first(struct query query, struct assignment *assignment)
{
    bool found = assignment_next(&query, assignment);
    query_end(&query);
    return found;
}

struct wearing store_wearing(struct store *store, const struct cuff *cuff, int64_t time)
{
    struct wearing wearing = {.time = time};
    struct assignment assignment;
    /* As a rule, the last assignment is old enough to settle it. */
    if (memo_recall(store, MEMO_ASSIGNMENT, cuff->id, &assignment) &&
        !wearing_consider(&wearing, &assignment))
        return wearing;

    wearing = (struct wearing){.time = time};
    struct query query =
        query_start(store, SELECT_ASSIGNMENTS " WHERE device = ? ORDER BY since DESC",
                    ARGS(TEXT(cuff->device)));
    for (bool last = true; assignment_next(&query, &assignment); last = false) {
        if (last && cuff->id)
            memo_keep(store, MEMO_ASSIGNMENT, cuff->id, &assignment, sizeof assignment);
        if (!wearing_consider(&wearing, &assignment))
            query_end(&query);
    }
    return wearing;
}

bool store_assignment_of_cuff(struct store *store, const char *device, struct assignment *found)
{
    return assignment_first(query_start(store,
                                        SELECT_ASSIGNMENTS " WHERE device = ? AND until IS NULL",
                                        ARGS(TEXT(device))),
                            found);
}

bool store_assignment_of_patient(struct store *store, int64_t patient, struct assignment *found)
{
    return assignment_first(query_start(store,
                                        SELECT_ASSIGNMENTS " WHERE patient = ? AND until IS NULL",
                                        ARGS(INT(patient))),
                            found);
}

bool store_assignment_reaching(struct store *store, const char *device, int64_t time,
                               struct assignment *found)
{
    return assignment_first(query_start(store,
                                        SELECT_ASSIGNMENTS
                                        " WHERE device = ? AND (until IS NULL OR"
                                        " until > max(?, since)) ORDER BY since DESC",
                                        ARGS(TEXT(device), INT(time))),
                            found);
}

void store_assignment_save(struct store *store, struct assignment *assignment)
{
    assignment->id = query_insert(
        store,
        assignment->id ? "REPLACE INTO assignments VALUES (?, ?, ?, ?, ?)"
                       : "INSERT INTO assignments VALUES (?, ?, ?, ?, ?)",
        ARGS(INT_OR_NULL(assignment->id), TEXT(assignment->device), INT(assignment->patient),
             INT(assignment->start), ONLY_IF(assignment->end != STILL_WORN, INT(assignment->end))));
}

void store_assignment_delete(struct store *store, int64_t id)
{
    query_run(store, "DELETE FROM assignments WHERE id = ?", ARGS(INT(id)));
}
