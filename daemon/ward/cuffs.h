/* A cuff, and who has worn it. The numbers of these enums are stored. */
#pragma once

#include "daemon/base/clock.h"
#include "daemon/ward/readings.h"
#include "proto/topic.h"

enum cuff_state { CUFF_STATE_UNKNOWN, CUFF_IDLE, CUFF_MEASURING, CUFF_OFF, CUFF_LOST };
enum { CUFF_STATE_COUNT = CUFF_LOST + 1 };
extern const char *const cuff_state_names[CUFF_STATE_COUNT];

enum { BATTERY_UNKNOWN = -1 };

/* Besides a number of minutes. */
enum { SCHEDULE_NEVER_SENT = -1, SCHEDULE_IN_DOUBT = -2 };

enum { COMMAND_ID_MAX = 32, ANSWER_MAX = 32 };

struct cuff_answer {
    char command[COMMAND_ID_MAX + 1];
    char word[ANSWER_MAX + 1]; /* "taken", or why not */
};

/* What a cuff says of itself. */
struct cuff_status {
    enum cuff_state state;
    bool has_category; /* whether the cuff has named one */
    enum cuff_category category;
    int battery; /* per cent */
    bool timed;
    int64_t time;
    bool queue_full;
    int64_t dropped;           /* readings that it has lately lost */
    struct cuff_answer answer; /* empty unless it answers a command */
};

/* What a cuff's messages have shown of its clock. */
struct cuff_clock {
    int64_t proved;     /* when it last showed that it is right, or 0 */
    bool wrong;         /* the last time that it sent cannot be right */
    int64_t offset;     /* a time that it sent, less that message's arrival */
    int64_t offset_at;  /* steady; 0 if there is none */
    int64_t pace;       /* its time less steady time, when it was last exactly right */
    int64_t pace_since; /* steady: when it first showed that pace, or 0 */
};

/* The last reading that came with a time. A clock that sticks is told by it. Arrivals are steady.
 */
struct last_sent {
    int64_t time, time_since; /* as sent, and the first arrival with that time */
    int64_t fingerprint, arrival;
    unsigned vitals; /* all that have come with that time */
    bool stuck;      /* one of them has come with two values */
};

struct cuff {
    int64_t id;
    char device[DEVICE_MAX + 1];
    enum cuff_state state;
    bool has_category; /* whether the cuff has named one */
    enum cuff_category category;
    int battery;
    struct moment heard; /* zero if it never was */
    struct cuff_clock clock;
    struct last_sent last;
    int64_t status_at, lost_at; /* steady: its last live status, and its last will */
    int64_t back_at; /* steady: when it was first heard after messages were last held up */
    bool beats;      /* it sends a status each minute */
    int scheduled;   /* the interval that it was last sent */
    bool changed;    /* since it was loaded, in a way that bears on its alarms; not stored */
};

/* Takes in a `time` that a live message gave. An old but possible one shows nothing. The
 * station's clock last `stepped` at that steady time. */
void cuff_note_time(struct cuff *cuff, int64_t time, int64_t stepped, struct moment now);

/* For a live message whose time names no instant, or has stopped. */
void cuff_note_wrong_clock(struct cuff *cuff);

/* Sets `early` and `late` of a reading that the cuff's clock has dated `sent_time`. What it showed
 * before the station's clock last `stepped`, in steady time, no longer counts. */
void cuff_bound_time(const struct cuff *cuff, int64_t sent_time, int64_t stepped, struct moment now,
                     struct reading *reading);

/* Whether `sent_time` is now by the cuff's own clock, whatever the station's has done since it
 * `stepped`, in steady time. */
bool cuff_is_prompt(const struct cuff *cuff, int64_t sent_time, int64_t stepped, struct moment now);

/* Whether it last showed a right clock at about that time. */
bool cuff_was_right_at(const struct cuff *cuff, int64_t time);

/* Whether the cuff has given different measurements the time that `identity` has. */
bool cuff_is_stuck_at(const struct cuff *cuff, const struct reading_identity *identity);

/* Whether it has also kept to that time for longer than a coarse clock would. */
bool cuff_has_stopped_at(const struct cuff *cuff, const struct reading_identity *identity,
                         struct moment now);

/* Whether this is its last reading again, a moment later. */
bool cuff_repeats_last(const struct cuff *cuff, const struct reading_identity *identity,
                       struct moment now);

/* Remembers a live reading. `vitals` are those that it has; none for a duplicate. Readings that
 * come in one message, each `with_last`, may share a time because the clock is coarse. */
void cuff_note_reading(struct cuff *cuff, const struct reading_identity *identity, unsigned vitals,
                       bool with_last, struct moment now);

/* Whether it has not been heard after a steady time. */
bool cuff_unheard_since(const struct cuff *cuff, int64_t time);

/* For a cuff that may have missed its schedule, or forgotten it. */
void cuff_doubt_schedule(struct cuff *cuff);

#define STILL_WORN INT64_MAX

/* The patient wears the cuff from `start`, included, until `end`. One cuff's never overlap. */
struct assignment {
    int64_t id, patient;
    char device[DEVICE_MAX + 1];
    int64_t start, end;
    int user; /* the first that a shared cuff named on this patient, as in a reading; or 0 */
};
