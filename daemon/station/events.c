#include "daemon/station/events.h"

#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"

void batch_add_alarm(struct event_batch *batch, enum alarm_event event, const char *ward,
                     struct buffer body)
{
    batch->alarms = memory_grow(batch->alarms, &batch->alarm_capacity, batch->alarm_count + 1,
                                sizeof *batch->alarms);
    struct alarm_notice *item = &batch->alarms[batch->alarm_count++];
    *item = (struct alarm_notice){.event = event, .body = body};
    TEXT_COPY(item->ward, ward);
}

void batch_add_for_cuff(struct event_batch *batch, const char *device, const char *leaf,
                        bool reliable, struct buffer body)
{
    batch->cuffs = memory_grow(batch->cuffs, &batch->cuff_capacity, batch->cuff_count + 1,
                               sizeof *batch->cuffs);
    struct cuff_notice *item = &batch->cuffs[batch->cuff_count++];
    *item = (struct cuff_notice){.leaf = leaf, .reliable = reliable, .body = body};
    TEXT_COPY(item->device, device);
}

void batch_add_answer(struct event_batch *batch, const char *device,
                      const struct cuff_answer *answer)
{
    batch->answers = memory_grow(batch->answers, &batch->answer_capacity, batch->answer_count + 1,
                                 sizeof *batch->answers);
    struct answer_notice *item = &batch->answers[batch->answer_count++];
    item->answer = *answer;
    TEXT_COPY(item->device, device);
}

void batch_clear(struct event_batch *batch)
{
    for (size_t i = 0; i < batch->alarm_count; i++)
        buffer_free(&batch->alarms[i].body);
    for (size_t i = 0; i < batch->cuff_count; i++)
        buffer_free(&batch->cuffs[i].body);
    free(batch->alarms);
    free(batch->cuffs);
    free(batch->answers);
    ids_free(&batch->patients);
    ids_free(&batch->moved);
    *batch = (struct event_batch){0};
}
