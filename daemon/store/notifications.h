/* The outbox's messages, and how each destination has fared. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/base/ids.h"
#include "daemon/store/store.h"
#include "daemon/ward/notifications.h"

enum { DELIVERY_ERROR_SIZE = 160 };

/* Only a test ever fails for good. */
enum delivery_state { DELIVERY_WAITING, DELIVERY_DELIVERED, DELIVERY_DROPPED, DELIVERY_FAILED };

struct delivery {
    int64_t id;
    char destination[DEVICE_MAX + 1];
    char recipient[MAIL_ADDRESS_MAX + 1]; /* where it is for one of a list alone; else "" */
    int64_t alarm;                        /* 0 for a test */
    enum alarm_event event;
    char message_id[40]; /* the same at each attempt, and unique among stations */
    struct moment created;
    enum delivery_state state;
    int64_t attempts;
    int64_t due; /* steady */
    char error[DELIVERY_ERROR_SIZE];
    int64_t finished;
};

/* A time of 0 is none. */
struct standing {
    int64_t delivered;
    struct moment failing; /* since when */
    int64_t held;          /* steady: it is to be left alone until then */
    int64_t rebuffs;       /* in a row */
    char error[DELIVERY_ERROR_SIZE];
};

/* Adds it as waiting and due, and returns its id. */
int64_t store_delivery_add(struct store *store, const struct delivery *delivery, const char *body);

/* Queues a waiting delivery again, for one recipient whom its attempt did not reach. */
void store_delivery_split(struct store *store, int64_t id, const char *recipient, const char *error,
                          int64_t due);

/* Whether any waits for a single recipient other than this one. */
bool store_recipient_waits(struct store *store, const char *destination, const char *other_than);

bool store_delivery_load(struct store *store, int64_t id, struct delivery *delivery);
void store_delivery_body(struct store *store, int64_t id, struct buffer *body);

/* Saves what an attempt changes. */
void store_delivery_save(struct store *store, const struct delivery *delivery);

/* Whether the destination has an undropped message about the alarm; and whether one reached it. */
bool store_alarm_was_queued(struct store *store, int64_t alarm, const char *destination);
bool store_alarm_was_delivered(struct store *store, int64_t alarm, const char *destination);

/* Each ward that has patients, and each for which `ward_unpaged` is open. */
void store_wards_to_page(struct store *store,
                         void (*visit)(void *context, const char *ward, bool occupied),
                         void *context);

/* The open, unacknowledged alarms of its wards and priorities for which an audience has no message.
 */
struct ids store_alarms_untold(struct store *store, const struct audience *audience);

/* Writes the ids of up to `most` that are due and first in their alarm's line, and returns how
 * many. The most urgent come first, and of those the least tried. Those of a paused alarm wait.
 * Those for one recipient have lines of their own, and come last. */
size_t store_deliveries_due(struct store *store, const char *destination, int64_t steady,
                            bool tests_only, int64_t *due, size_t most);

/* The first steady time after `steady` at which one falls due, or 0. */
int64_t store_deliveries_next_due(struct store *store, const char *destination, int64_t steady);

/* Makes those that wait due now: with `singles`, also those for one recipient. */
void store_deliveries_hasten(struct store *store, const char *destination, bool singles);

/* Those that wait for a destination. */
struct ids store_deliveries_waiting(struct store *store, const char *destination);

/* The id of its latest test, or 0. */
int64_t store_delivery_last_test(struct store *store, const char *destination);

/* Deletes up to `most` that finished before a time, and returns how many. Those of an alarm that is
 * open, or has messages waiting, stay: they say who has been told. */
int64_t store_deliveries_prune(struct store *store, int64_t before, int64_t most);

/* Zeroed for a destination that is not known. */
struct standing store_standing(struct store *store, const char *destination);
void store_standing_save(struct store *store, const char *destination,
                         const struct standing *standing);

/* Replaces `name` with that of the next known destination. Start with "". */
bool store_destination_next(struct store *store, char name[DEVICE_MAX + 1]);

/* How many messages wait to be delivered. */
int64_t store_outbox_depth(struct store *store);
