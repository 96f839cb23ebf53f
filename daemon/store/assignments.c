#include "daemon/store/assignments.h"

#include "daemon/base/text.h"
#include "daemon/store/cache.h"
#include "daemon/store/query.h"

#define SELECT_ASSIGNMENTS \
    "SELECT id, patient, device, since, user, until IS NULL, until FROM assignments"

static bool assignment_next(struct query *query, struct assignment *assignment)
{
    if (!query_next(query))
        return false;
    assignment->id = query_int(query);
    assignment->patient = query_int(query);
    TEXT_COPY(assignment->device, query_text(query));
    assignment->start = query_int(query);
    assignment->user = (int)query_int(query);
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
    if (cache_recall(store, CACHE_ASSIGNMENT, cuff->id, &assignment, sizeof assignment) &&
        !wearing_consider(&wearing, &assignment))
        return wearing;

    wearing = (struct wearing){.time = time};
    struct query query =
        query_start(store, SELECT_ASSIGNMENTS " WHERE device = ? ORDER BY since DESC",
                    ARGS(TEXT(cuff->device)));
    for (bool last = true; assignment_next(&query, &assignment); last = false) {
        if (last && cuff->id)
            cache_keep(store, CACHE_ASSIGNMENT, cuff->id, &assignment, sizeof assignment);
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
        assignment->id ? "REPLACE INTO assignments VALUES (?, ?, ?, ?, ?, ?)"
                       : "INSERT INTO assignments VALUES (?, ?, ?, ?, ?, ?)",
        ARGS(INT_OR_NULL(assignment->id), TEXT(assignment->device), INT(assignment->patient),
             INT(assignment->start), ONLY_IF(assignment->end != STILL_WORN, INT(assignment->end)),
             INT(assignment->user)));
}

void store_assignment_user_set(struct store *store, int64_t id, int user)
{
    query_run(store, "UPDATE assignments SET user = ? WHERE id = ?", ARGS(INT(user), INT(id)));
}

int store_assignment_last_user(struct store *store, const struct assignment *assignment)
{
    return (int)query_value(store,
                            "SELECT user FROM assignments WHERE device = ? AND patient = ? AND user"
                            " ORDER BY since DESC",
                            ARGS(TEXT(assignment->device), INT(assignment->patient)));
}

struct ids store_wearers_since(struct store *store, const char *device, int64_t time)
{
    return query_ids(store,
                     "SELECT patient FROM assignments WHERE device = ? AND ifnull(until >= ?, true)"
                     " ORDER BY since DESC LIMIT 100",
                     ARGS(TEXT(device), INT(time)));
}

void store_assignment_delete(struct store *store, int64_t id)
{
    query_run(store, "DELETE FROM assignments WHERE id = ?", ARGS(INT(id)));
}
