#include "daemon/store/cuffs.h"

#include "daemon/base/text.h"
#include "daemon/store/cache.h"
#include "daemon/store/query.h"

#define CUFF_FACTS \
    "state, category, battery, heard, heard_steady, clock_proved, clock_wrong, status_at, " \
    "lost_at, beats, scheduled, clock_offset, clock_offset_at, last_time, last_time_since, " \
    "last_fingerprint, last_arrival, last_vitals, last_stuck, back_at, clock_pace, " \
    "clock_pace_since"
#define CUFF_VALUES "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?"
#define SELECT_CUFFS "SELECT id, device, " CUFF_FACTS " FROM cuffs"

static void cuff_take(struct query *query, struct cuff *cuff)
{
    cuff->id = query_int(query);
    TEXT_COPY(cuff->device, query_text(query));
    cuff->state = query_int(query);
    int64_t category = query_int(query); /* counted from 1, and 0 for none */
    cuff->has_category = category;
    cuff->category = category ? category - 1 : CUFF_ADULT;
    cuff->battery = (int)query_int(query);
    cuff->heard.wall = query_int(query);
    cuff->heard.steady = query_int(query);
    cuff->clock.proved = query_int(query);
    cuff->clock.wrong = query_int(query);
    cuff->status_at = query_int(query);
    cuff->lost_at = query_int(query);
    cuff->beats = query_int(query);
    cuff->scheduled = (int)query_int(query);
    cuff->clock.offset = query_int(query);
    cuff->clock.offset_at = query_int(query);
    cuff->last.time = query_int(query);
    cuff->last.time_since = query_int(query);
    cuff->last.fingerprint = query_int(query);
    cuff->last.arrival = query_int(query);
    cuff->last.vitals = query_int(query);
    cuff->last.stuck = query_int(query);
    cuff->back_at = query_int(query);
    cuff->clock.pace = query_int(query);
    cuff->clock.pace_since = query_int(query);
    cuff->changed = false;
}

/* Two devices may share a key, so what is recalled by it must be checked. */
static int64_t cache_key(const char *device)
{
    uint32_t key = 0;
    while (*device)
        key = key * 31 + (unsigned char)*device++;
    return key;
}

static void cuff_remember(struct store *store, struct cuff cuff)
{
    cuff.changed = false;
    if (!cuff.has_category)
        cuff.category = CUFF_ADULT;
    cache_keep(store, CACHE_CUFF, cache_key(cuff.device), &cuff, sizeof cuff);
}

void store_cuff_load(struct store *store, const char *device, struct cuff *cuff)
{
    if (cache_recall(store, CACHE_CUFF, cache_key(device), cuff, sizeof *cuff) &&
        text_equal(cuff->device, device))
        return;
    *cuff = (struct cuff){.battery = BATTERY_UNKNOWN, .scheduled = SCHEDULE_NEVER_SENT};
    TEXT_COPY(cuff->device, device);
    struct query query = query_start(store, SELECT_CUFFS " WHERE device = ?", ARGS(TEXT(device)));
    if (query_next(&query))
        cuff_take(&query, cuff);
    query_end(&query);
}

bool store_cuff_with_id(struct store *store, int64_t id, struct cuff *cuff)
{
    struct query query = query_start(store, SELECT_CUFFS " WHERE id = ?", ARGS(INT(id)));
    if (!query_next(&query))
        return false;
    cuff_take(&query, cuff);
    query_end(&query);
    return true;
}

void store_cuff_save(struct store *store, struct cuff *cuff)
{
    const struct argument *row =
        ARGS(INT(cuff->state), INT(cuff->has_category ? cuff->category + 1 : 0), INT(cuff->battery),
             INT(cuff->heard.wall), INT(cuff->heard.steady), INT(cuff->clock.proved),
             INT(cuff->clock.wrong), INT(cuff->status_at), INT(cuff->lost_at), INT(cuff->beats),
             INT(cuff->scheduled), INT(cuff->clock.offset), INT(cuff->clock.offset_at),
             INT(cuff->last.time), INT(cuff->last.time_since), INT(cuff->last.fingerprint),
             INT(cuff->last.arrival), INT(cuff->last.vitals), INT(cuff->last.stuck),
             INT(cuff->back_at), INT(cuff->clock.pace), INT(cuff->clock.pace_since),
             cuff->id ? INT(cuff->id) : TEXT(cuff->device));
    if (cuff->id)
        query_run(store, "UPDATE cuffs SET (" CUFF_FACTS ") = (" CUFF_VALUES ") WHERE id = ?", row);
    else
        cuff->id = query_insert(
            store, "INSERT INTO cuffs (" CUFF_FACTS ", device) VALUES (" CUFF_VALUES ", ?)", row);
    cuff_remember(store, *cuff);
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
