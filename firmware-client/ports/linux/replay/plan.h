/* Every message of a replay, in order, with the moment at which it is due. No message carries a
 * time later than that moment. */
#pragma once

#include "firmware-client/core/message.h"
#include "firmware-client/ports/linux/replay/table.h"
#include "proto/text/recording.h"

enum { PLAN_ID_SIZE = sizeof "r0123456789abcdef-4294967295" };

struct plan_settings {
    const char *device; /* for rows that name none, and for a recording */
    const char *mrn;    /* likewise; or NULL */
    double speed;       /* the file's seconds in one real second; INFINITY for no waiting */
    int64_t start;      /* the time to give the file's beginning, or 0 to choose one */
    int64_t now;
    bool wants_receipts;
    struct span text; /* the file, from which ids are made */
};

struct plan_message {
    const char *device, *leaf;
    char *payload;
    int64_t due;           /* ms after `now` */
    char id[PLAN_ID_SIZE]; /* of the receipt that confirms it; "" if the broker's word does */
    size_t companions;     /* how many messages before it are sent again with it */
    bool counts;           /* in the progress shown: statuses do not */
};

/* It points into the table or the settings that it was made from. */
struct plan {
    struct plan_message *messages;
    size_t count;
    size_t counted, devices;
    const char *noun; /* what is counted: "reading" */
    int64_t start, end;
    uint64_t fingerprint; /* of the file and `start` */
};

/* Both return false after complaining, and need plan_free() either way. */
bool plan_table(struct plan *plan, const struct table *table, const struct plan_settings *settings);
bool plan_recording(struct plan *plan, const struct recording *recording,
                    const struct plan_settings *settings);

void plan_free(struct plan *plan);
