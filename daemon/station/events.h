/* What one transaction has to tell the world. It starts as {0}. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/base/ids.h"
#include "daemon/ward/alarms.h"
#include "daemon/ward/cuffs.h"

struct alarm_notice {
    enum alarm_event event;
    char ward[WARD_MAX + 1];
    struct buffer body;
};

struct cuff_notice {
    char device[DEVICE_MAX + 1];
    const char *leaf; /* of the topic; a literal */
    bool reliable;    /* QoS 1 */
    struct buffer body;
};

struct answer_notice {
    char device[DEVICE_MAX + 1];
    struct cuff_answer answer;
};

struct event_batch {
    struct ids patients; /* whose tiles have changed */
    struct ids moved;    /* those of them who have left a ward */
    size_t readings;     /* how many came from cuffs */
    bool queued;         /* the outbox has work */
    bool wards;          /* a ward or its beds have changed */

    struct alarm_notice *alarms;
    size_t alarm_count, alarm_capacity;

    struct cuff_notice *cuffs;
    size_t cuff_count, cuff_capacity;

    struct answer_notice *answers; /* of cuffs to commands */
    size_t answer_count, answer_capacity;
};

/* These take over the memory of `body`. */
void batch_add_alarm(struct event_batch *batch, enum alarm_event event, const char *ward,
                     struct buffer body);
void batch_add_for_cuff(struct event_batch *batch, const char *device, const char *leaf,
                        bool reliable, struct buffer body);

void batch_add_answer(struct event_batch *batch, const char *device,
                      const struct cuff_answer *answer);

/* Releases the memory and leaves the batch empty. */
void batch_clear(struct event_batch *batch);
