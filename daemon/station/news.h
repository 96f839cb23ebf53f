/* What one transaction has to tell the world. It starts as {0}. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/base/ids.h"
#include "daemon/ward/alarm.h"
#include "daemon/ward/cuff.h"

struct alarm_news {
    enum alarm_event event;
    char ward[WARD_MAX + 1];
    struct buffer body;
};

struct cuff_news {
    char device[DEVICE_MAX + 1];
    const char *leaf; /* of the topic; a literal */
    bool reliable;    /* QoS 1 */
    struct buffer body;
};

struct answer_news {
    char device[DEVICE_MAX + 1];
    struct cuff_answer answer;
};

struct news {
    struct ids patients; /* whose tiles have changed */
    struct ids moved;    /* those of them who have left a ward */
    size_t readings;     /* how many came from cuffs */
    bool queued;         /* the outbox has work */

    struct alarm_news *alarms;
    size_t alarm_count, alarm_capacity;

    struct cuff_news *cuffs;
    size_t cuff_count, cuff_capacity;

    struct answer_news *answers; /* of cuffs to commands */
    size_t answer_count, answer_capacity;
};

/* These take over the memory of `body`. */
void news_add_alarm(struct news *news, enum alarm_event event, const char *ward,
                    struct buffer body);
void news_add_for_cuff(struct news *news, const char *device, const char *leaf, bool reliable,
                       struct buffer body);

void news_add_answer(struct news *news, const char *device, const struct cuff_answer *answer);

/* Releases the memory and leaves no news. */
void news_clear(struct news *news);
