/* Each cuff of a table switches on before its first reading, and off after its last. */
#include "firmware-client/ports/linux/host.h"
#include "firmware-client/ports/linux/replay/plan.h"
#include "proto/topic.h"

#include <stdlib.h>
#include <string.h>

enum { ROW_IS_FIRST = 1, ROW_IS_LAST = 2 };

struct sighting {
    const char *device;
    size_t row;
};

static const char *device_of(const struct table_row *row, const struct plan_settings *settings)
{
    return row->device ? row->device : settings->device;
}

static int sightings_compare(const void *left, const void *right)
{
    const struct sighting *a = left, *b = right;
    int order = strcmp(a->device, b->device);
    return order ? order : (a->row > b->row) - (a->row < b->row);
}

/* For each row, whether it is its cuff's first or last. The caller frees the result. */
static uint8_t *ends_find(const struct table *table, const struct plan_settings *settings)
{
    size_t count = table->count;
    struct sighting *seen = host_resize(NULL, count, sizeof *seen);
    for (size_t i = 0; i < count; i++)
        seen[i] = (struct sighting){device_of(&table->rows[i], settings), i};
    qsort(seen, count, sizeof *seen, sightings_compare);

    uint8_t *ends = host_resize(NULL, count, sizeof *ends);
    for (size_t i = 0; i < count; i++) {
        bool first = i == 0 || strcmp(seen[i].device, seen[i - 1].device) != 0;
        bool last = i + 1 == count || strcmp(seen[i].device, seen[i + 1].device) != 0;
        ends[seen[i].row] = (first ? ROW_IS_FIRST : 0) | (last ? ROW_IS_LAST : 0);
    }
    free(seen);
    return ends;
}

static void reading_add(struct plan *plan, const struct table_row *row, int64_t offset,
                        const struct plan_settings *settings)
{
    char id[PLAN_ID_SIZE], text[MESSAGE_SIZE(0) + MRN_MAX * sizeof "\\u0000"];
    plan_id(plan, row->line, id);
    struct reading_message reading = {.origin = {.id = id,
                                                 .time = plan->start + offset,
                                                 .mrn = row->mrn ? row->mrn : settings->mrn,
                                                 .wants_receipt = settings->wants_receipts},
                                      .zeros = row->given};
    memcpy(reading.values, row->values, sizeof reading.values);
    struct writer payload = writer_start(text, sizeof text);
    message_write_reading(&payload, &reading);

    struct plan_message *message =
        plan_add(plan, device_of(row, settings), "reading", &payload, plan_due(settings, offset));
    if (settings->wants_receipts)
        memcpy(message->id, id, sizeof id);
}

bool plan_table(struct plan *plan, const struct table *table, const struct plan_settings *settings)
{
    int64_t first = table->rows[0].time, span = table->rows[table->count - 1].time - first;
    int64_t start = table->dated && !settings->start ? first : settings->start;
    if (!plan_begin(plan, settings, start, span))
        return false;
    plan->noun = "reading";

    uint8_t *ends = ends_find(table, settings);
    for (size_t i = 0; i < table->count; i++) {
        const struct table_row *row = &table->rows[i];
        int64_t offset = row->time - first, due = plan_due(settings, offset);
        if (ends[i] & ROW_IS_FIRST) {
            plan_add_status(plan, settings, device_of(row, settings), "idle", due);
            plan->devices++;
        }
        reading_add(plan, row, offset, settings);
        if (ends[i] & ROW_IS_LAST)
            plan_add_status(plan, settings, device_of(row, settings), "off", due);
    }
    free(ends);
    return true;
}
