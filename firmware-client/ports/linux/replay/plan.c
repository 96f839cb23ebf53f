#include "firmware-client/ports/linux/replay/plan.h"

#include "firmware-client/ports/linux/host.h"
#include "proto/civil.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* 2020-01-01. A station takes an earlier time for a wrong clock, and uses that of arrival. */
#define EARLIEST_TIME INT64_C(1577836800000)

/* FNV-1a. */
static uint64_t fingerprint_of(struct span text, int64_t start)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325) ^ (uint64_t)start;
    for (size_t i = 0; i < text.size; i++)
        hash = (hash ^ (unsigned char)text.start[i]) * UINT64_C(0x100000001B3);
    return hash;
}

int64_t plan_due(const struct plan_settings *settings, int64_t offset)
{
    return (int64_t)ceil((double)offset / settings->speed);
}

bool plan_begin(struct plan *plan, const struct plan_settings *settings, int64_t start,
                int64_t span)
{
    /* A fast replay starts so far back that the file's clock catches up with ours as it ends. */
    int64_t lead = span - plan_due(settings, span);
    int64_t limit = settings->now - (lead > 0 ? lead : 0), latest = limit - limit % SECOND_MS;
    *plan = (struct plan){.start = start ? start : latest};
    plan->end = plan->start + span;
    plan->fingerprint = fingerprint_of(settings->text, plan->start);

    char text[RFC3339_SIZE];
    if (latest < EARLIEST_TIME)
        return host_complain("the file spans %" PRId64 " days, so it would begin before 2020, "
                             "which a station takes for a wrong clock",
                             span / DAY_MS);
    if (plan->start < EARLIEST_TIME)
        return host_complain("a station takes times before 2020 for a wrong clock: give a later "
                             "--start, up to %s",
                             rfc3339_format(text, latest));
    if (plan->start > limit)
        return host_complain("that would send times in the future: give --start %s or earlier",
                             rfc3339_format(text, latest));
    return true;
}

void plan_id(const struct plan *plan, unsigned number, char id[PLAN_ID_SIZE])
{
    snprintf(id, PLAN_ID_SIZE, "r%016" PRIx64 "-%u", plan->fingerprint, number);
}

struct plan_message *plan_add(struct plan *plan, const char *device, const char *leaf,
                              const struct writer *payload, int64_t due)
{
    if ((plan->count & (plan->count - 1)) == 0) /* full at each power of two */
        plan->messages = host_resize(plan->messages, 2 * plan->count, sizeof *plan->messages);
    struct plan_message *message = &plan->messages[plan->count++];
    *message = (struct plan_message){.device = device,
                                     .leaf = leaf,
                                     .payload = host_copy(payload->text, payload->size),
                                     .due = due,
                                     .counts = strcmp(leaf, "status") != 0};
    plan->counted += message->counts;
    return message;
}

void plan_add_status(struct plan *plan, const struct plan_settings *settings, const char *device,
                     const char *state, int64_t due)
{
    char text[MESSAGE_SIZE(0)];
    struct writer payload = writer_start(text, sizeof text);
    message_write_status(&payload,
                         &(struct status_message){.state = state, .time = settings->now + due});
    plan_add(plan, device, "status", &payload, due);
}

void plan_free(struct plan *plan)
{
    for (size_t i = 0; i < plan->count; i++)
        free(plan->messages[i].payload);
    free(plan->messages);
}
