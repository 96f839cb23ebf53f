/* Every message of a replay, in order, with the moment at which it is due. No message carries a
 * time later than that moment. */
#pragma once

#include "firmware-client/ports/linux/replay/table.h"
#include "proto/message.h"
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

/* For those two functions. */

/* Dates a file that lasts `span` ms, starting at `start` unless that is 0. */
bool plan_begin(struct plan *plan, const struct plan_settings *settings, int64_t start,
                int64_t span);

/* When the moment `offset` ms into the file is due. */
int64_t plan_due(const struct plan_settings *settings, int64_t offset);

/* The same file, start and `number` give the same id, so the station knows a repeat. */
void plan_id(const struct plan *plan, unsigned number, char id[PLAN_ID_SIZE]);

/* Appends a copy of `payload`. The result is valid until the next is added. */
struct plan_message *plan_add(struct plan *plan, const char *device, const char *leaf,
                              const struct writer *payload, int64_t due);

/* Appends a status. Its time shows the station that the cuff's clock is right. */
void plan_add_status(struct plan *plan, const struct plan_settings *settings, const char *device,
                     const char *state, int64_t due);
