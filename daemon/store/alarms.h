/* Alarms, their causes and their events. */
#pragma once

#include "daemon/base/ids.h"
#include "daemon/store/notifications.h"
#include "daemon/store/store.h"
#include "daemon/ward/alarms.h"

bool store_alarm_load(struct store *store, int64_t id, struct alarm *alarm);

/* Loads the alarm that is open for `key`; or else a zeroed one with that key. */
void store_alarm_find(struct store *store, const struct alarm_key *key, struct alarm *alarm);

/* An alarm whose id is 0 is added, and given one. */
void store_alarm_save(struct store *store, struct alarm *alarm);

/* The conditions of the patient's active alarms, as CONDITION_BITs. */
unsigned store_conditions_active(struct store *store, int64_t patient);

struct ids store_alarms_open(struct store *store, int64_t patient);

/* The readings that have raised or changed it. */
struct ids store_alarm_readings(struct store *store, int64_t alarm);

/* The open high-priority alarms that were acknowledged at or before a steady time. */
struct ids store_alarms_to_remind(struct store *store, int64_t acknowledged_by);

struct alarm_filter {
    int64_t patient; /* 0 for any */
    enum { ALARMS_ALL, ALARMS_OPEN, ALARMS_CLOSED } which;
    const char *ward; /* NULL for any. An alarm with no ward belongs to every ward. */
};

typedef void alarm_visitor(void *context, const struct alarm *alarm);

/* In the order in which they were raised. */
void store_alarms_list(struct store *store, const struct alarm_filter *filter, struct page *page,
                       alarm_visitor *visit, void *context);

/* One line of an alarm's timeline. All but the first three may be 0 or NULL. */
struct alarm_entry {
    int64_t alarm, time;
    enum alarm_event event;
    int64_t reading;
    const struct signature *signature;
    const char *body; /* as it is to be published */
};

/* Returns the entry's id. */
int64_t store_alarm_entry_add(struct store *store, const struct alarm_entry *entry);

/* Visits, in order, up to `most` bodies of the entries that come after the entry `after`. */
void store_alarm_bodies(struct store *store, int64_t after, int64_t most,
                        void (*visit)(void *context, int64_t entry, const char *body),
                        void *context);

int64_t store_alarms_open_count(struct store *store, enum priority priority);

/* The pauses in force, at most one for a patient. */

bool store_pause_load(struct store *store, int64_t patient, struct pause *pause);
void store_pause_save(struct store *store, const struct pause *pause);

/* Returns whether there was one. */
bool store_pause_delete(struct store *store, int64_t patient);

/* The patients whose pause has run out by a steady time. */
struct ids store_pauses_over(struct store *store, int64_t steady);

/* An alarm's events and its notifications, as one story. */

struct timeline_visitor {
    void (*entry)(void *context, const struct alarm_entry *entry);
    void (*delivery)(void *context, const struct delivery *delivery);
    void *context;
};

/* Visits the latest `most` items, oldest first, and returns how many earlier ones there are. */
int64_t store_timeline(struct store *store, int64_t alarm, int64_t most,
                       const struct timeline_visitor *visitor);
