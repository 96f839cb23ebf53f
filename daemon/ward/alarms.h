/* The life of an alarm. Each function moves it on, and returns what happened as a set of events.
 *
 * - An alarm is active while something causes it.
 * - A clinical alarm latches: it is open until it is both cleared and acknowledged.
 * - A technical alarm is open exactly while it is active.
 * - A closed alarm never changes again. A zeroed alarm with its key set stands for "none open". */
#pragma once

#include "daemon/ward/causes.h"
#include "daemon/ward/conditions.h"

/* In the order in which they are told when several happen at once. */
enum alarm_event {
    ALARM_UPDATED, /* values moved; screens hear of it, and nobody is disturbed */
    ALARM_RAISED,
    ALARM_WORSENED,
    ALARM_ESCALATED,
    ALARM_ACKNOWLEDGED,
    ALARM_CLEARED,
    ALARM_CLOSED,
    ALARM_EVENT_COUNT
};

#define EVENT_BIT(event) (1u << (event))

/* At most one alarm is open for a key. */
struct alarm_key {
    enum condition condition;
    int64_t patient;              /* or 0 */
    char subject[DEVICE_MAX + 1]; /* the cuff or other thing that it is about, or "" */
};

/* One vital's part in a clinical alarm. */
struct cause {
    bool active;
    struct finding finding; /* kept once it has cleared, to show what happened */
    int baseline;           /* what "worse" is measured from, or 0 */
};

/* Whether a first medium breach is shown silently. These numbers are stored. */
enum confirming {
    CONFIRMING_NOT,
    CONFIRMING_AWAITED,  /* for the next value, or for CONFIRM_WITHIN */
    CONFIRMING_ANSWERED, /* that value was inside the limit, but not yet safe */
};

struct alarm {
    int64_t id;
    int64_t revision;        /* rises with each change */
    int64_t milder_revision; /* the last one before it worsened, or 0 */
    struct alarm_key key;
    char ward[WARD_MAX + 1], bed[BED_MAX + 1];
    char message[200];

    enum priority priority;
    bool active, open;
    int64_t raised, closed;
    struct signature acknowledged;
    int64_t timer_start;     /* steady: when it last began to sound, or was acknowledged */
    enum priority paused_at; /* the least it has been while paused; PRIORITY_NONE if it is not */
    enum confirming confirming;

    int64_t breaches;
    int score, acknowledged_score; /* of news2 */
    struct cause causes[VITAL_COUNT];
    union {
        unsigned seen_vitals;         /* of a limit's: its causes when it was acknowledged */
        unsigned concerns;            /* of check_patient */
        enum priority score_priority; /* of news2: that of its latest score */
    };
};

/* Adds to what needs a search the alarm's causes that the reading may end. */
void evidence_add_causes(struct evidence *evidence, const struct alarm *alarm,
                         const struct reading *reading);

/* An acknowledged alarm that is high and still active sounds again after this long. */
#define ALARM_REMINDER_AFTER (15 * MINUTE_MS)

unsigned alarm_revise(struct alarm *alarm, const struct evidence *evidence, struct moment now);

/* For a clinical alarm that a reading has left, for another patient or for review. `remaining`
 * holds each vital's worst breach among the readings that it still has. With none, and no cause,
 * it was never this patient's, and closes. */
unsigned alarm_disown(struct alarm *alarm, const struct evidence *remaining, struct moment now);

/* Makes a technical alarm follow its condition. PRIORITY_NONE ends it. */
unsigned alarm_follow(struct alarm *alarm, enum priority priority, const char *message,
                      struct moment now);

/* Makes the news2 alarm follow a score, of which `latest` holds the priority, total and time. It
 * latches. `arrived` is the same, or a worse score that was entered late. A `message` of NULL keeps
 * the words as they are. */
unsigned alarm_follow_score(struct alarm *alarm, const struct breach *latest,
                            const struct breach *arrived, const char *message, struct moment now);

/* Changes nothing if it is acknowledged or closed already. */
unsigned alarm_acknowledge(struct alarm *alarm, const struct signature *signature,
                           struct moment now);

/* Whether it waits for an acknowledgement, and has worsened or come back since that revision. */
bool alarm_worsened_since(const struct alarm *alarm, int64_t revision);

/* That of the causes' latest values; PRIORITY_NONE if there is no cause. */
enum priority alarm_causes_priority(const struct alarm *alarm);

/* Takes back an acknowledgement, if there is one. */
unsigned alarm_sound_again(struct alarm *alarm, struct moment now);

/* Closes it whatever its state, as a discharge does. */
unsigned alarm_close(struct alarm *alarm, struct moment now);

/* "alarm.raised" */
const char *alarm_event_name(enum alarm_event event);

enum { PAUSE_MINUTES_MAX = 15 };

/* A pause of one patient's alarm sound and paging. It never hides an alarm. */
struct pause {
    int64_t patient;
    struct signature signature; /* its note is the reason */
    struct moment until;
};

/* Keeps an alarm's `paused_at` true to its state. One that has become high breaks through, as does
 * a high one that had cleared and is back. alarm_revise() lets each critical value through. */
void pause_review(struct alarm *alarm);
