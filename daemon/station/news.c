#include "daemon/station/news.h"

#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"

void news_add_alarm(struct news *news, enum alarm_event event, const char *ward, struct buffer body)
{
    news->alarms = memory_grow(news->alarms, &news->alarm_capacity, news->alarm_count + 1,
                               sizeof *news->alarms);
    struct alarm_news *item = &news->alarms[news->alarm_count++];
    *item = (struct alarm_news){.event = event, .body = body};
    TEXT_COPY(item->ward, ward);
}

void news_add_for_cuff(struct news *news, const char *device, const char *leaf, bool reliable,
                       struct buffer body)
{
    news->cuffs =
        memory_grow(news->cuffs, &news->cuff_capacity, news->cuff_count + 1, sizeof *news->cuffs);
    struct cuff_news *item = &news->cuffs[news->cuff_count++];
    *item = (struct cuff_news){.leaf = leaf, .reliable = reliable, .body = body};
    TEXT_COPY(item->device, device);
}

void news_add_answer(struct news *news, const char *device, const struct cuff_answer *answer)
{
    news->answers = memory_grow(news->answers, &news->answer_capacity, news->answer_count + 1,
                                sizeof *news->answers);
    struct answer_news *item = &news->answers[news->answer_count++];
    item->answer = *answer;
    TEXT_COPY(item->device, device);
}

void news_clear(struct news *news)
{
    for (size_t i = 0; i < news->alarm_count; i++)
        buffer_free(&news->alarms[i].body);
    for (size_t i = 0; i < news->cuff_count; i++)
        buffer_free(&news->cuffs[i].body);
    free(news->alarms);
    free(news->cuffs);
    free(news->answers);
    ids_free(&news->patients);
    ids_free(&news->moved);
    *news = (struct news){0};
}
