/* A cuff, and who has worn it. The numbers of these enums are stored. */
#pragma once

#include "daemon/base/clock.h"
#include "proto/topic.h"

enum cuff_state { CUFF_STATE_UNKNOWN, CUFF_IDLE, CUFF_MEASURING, CUFF_OFF, CUFF_LOST };
enum { CUFF_STATE_COUNT = CUFF_LOST + 1 };
extern const char *const cuff_state_names[CUFF_STATE_COUNT];

enum cuff_category { CUFF_CATEGORY_UNKNOWN, CUFF_ADULT, CUFF_PAEDIATRIC, CUFF_NEONATAL };
enum { CUFF_CATEGORY_COUNT = CUFF_NEONATAL + 1 };
extern const char *const cuff_category_names[CUFF_CATEGORY_COUNT];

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
    enum cuff_category category;
    int battery; /* per cent */
    bool timed;
    int64_t time;
    bool queue_full;
    int64_t dropped;           /* readings that it has lately lost */
    struct cuff_answer answer; /* empty unless it answers a command */
};

struct cuff {
    int64_t id;
    char device[DEVICE_MAX + 1];
    enum cuff_state state;
    enum cuff_category category;
    int battery;
    struct moment heard;        /* zero if it never was */
    int64_t clock_proved;       /* when it last showed that its clock is right, or 0 */
    bool clock_wrong;           /* the last time that it sent cannot be right */
    int64_t status_at, lost_at; /* steady: its last live status, and its last will */
    bool beats;                 /* it sends a status each minute */
    int scheduled;              /* the interval that it was last sent */
    bool changed; /* since it was loaded, in a way that bears on its alarms; not stored */
};

/* Takes in what a live message shows of the cuff's clock. An old but possible time shows nothing.
 */
void cuff_note_clock(struct cuff *cuff, bool proved, bool wrong, struct moment now);

/* For a cuff that may have missed its schedule, or forgotten it. */
void cuff_doubt_schedule(struct cuff *cuff);

#define STILL_WORN INT64_MAX

/* The patient wears the cuff from `start`, included, until `end`. One cuff's never overlap. */
struct assignment {
    int64_t id, patient;
    char device[DEVICE_MAX + 1];
    int64_t start, end;
};
