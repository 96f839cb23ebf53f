#include "daemon/store/pauses.h"

#include "daemon/base/text.h"
#include "daemon/store/query.h"

bool store_pause_load(struct store *store, int64_t patient, struct pause *pause)
{
    struct query query = query_start(
        store, "SELECT since, actor, reason, until, until_steady FROM pauses WHERE patient = ?",
        ARGS(INT(patient)));
    if (!query_next(&query))
        return false;
    pause->patient = patient;
    pause->signature.time = query_int(&query);
    TEXT_COPY(pause->signature.by, query_text(&query));
    TEXT_COPY(pause->signature.note, query_text(&query));
    pause->until.wall = query_int(&query);
    pause->until.steady = query_int(&query);
    query_end(&query);
    return true;
}

void store_pause_save(struct store *store, const struct pause *pause)
{
    query_run(store, "REPLACE INTO pauses VALUES (?, ?, ?, ?, ?, ?)",
              ARGS(INT(pause->patient), INT(pause->signature.time), TEXT(pause->signature.by),
                   TEXT(pause->signature.note), INT(pause->until.wall), INT(pause->until.steady)));
}

bool store_pause_delete(struct store *store, int64_t patient)
{
    return query_run(store, "DELETE FROM pauses WHERE patient = ?", ARGS(INT(patient)));
}

struct ids store_pauses_over(struct store *store, int64_t steady)
{
    return query_ids(store, "SELECT patient FROM pauses WHERE until_steady <= ?",
                     ARGS(INT(steady)));
}
