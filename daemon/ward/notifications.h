/* Who is paged about what, and when a message is tried again. */
#pragma once

#include "daemon/ward/alarms.h"

enum { AUDIENCES_MAX = 16, AUDIENCE_WARDS_SIZE = 1024 };
enum { RECIPIENTS_MAX = 20, MAIL_ADDRESS_MAX = 254 };

/* What a destination wants to hear. How it is reached is the outbox's business. */
struct audience {
    const char *name;
    const char *kind;                /* of notifier, by its name */
    char wards[AUDIENCE_WARDS_SIZE]; /* each between two line breaks; "" for all */
    enum priority priority;          /* the lowest */
    int64_t after;                   /* how long an alarm must go unacknowledged first */
    bool with_names;
    const char *recipients; /* of mail, as a list; else NULL */
};

/* Whether the audience hears of a ward, however its name is spelt. "" belongs to every ward. */
bool audience_covers(const struct audience *audience, const char *ward);

/* Whether the address is among its recipients. */
bool audience_includes(const struct audience *audience, const char *address);

/* Whether it is time for an audience that has not heard of this alarm to hear. */
bool audience_is_due(const struct audience *audience, const struct alarm *alarm, struct moment now);

/* Whether the event calls for someone, as against telling them that they may stand down. */
bool event_is_page(enum alarm_event event);

/* The wait before the next attempt, after so many have failed. */
int64_t retry_delay(int64_t failures);

/* How a destination may turn the station itself away, whatever the message. */
enum rebuff { REBUFF_NONE, REBUFF_RATE, REBUFF_CREDENTIALS };

/* How long to leave it alone, after so many rebuffs in a row. */
int64_t rebuff_delay(enum rebuff rebuff, int64_t count);
