/* A reading: as it was sent, and as it is kept. The numbers of these enums are stored. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "daemon/ward/accounts.h"
#include "daemon/ward/limits.h"
#include "daemon/ward/news2.h"
#include "proto/topic.h"
#include "proto/vital.h"

enum { READING_ERROR_MAX = 64, REASONS_SIZE = 640 };

enum sent_time {
    SENT_TIME_NONE,
    SENT_TIME_INSTANT,
    SENT_TIME_LOCAL, /* it had no zone */
    SENT_TIME_UNREADABLE,
};

/* What a sent reading's `spoilt` may hold besides vitals. */
enum {
    SPOILT_UNIT = 1 << VITAL_COUNT,  /* the pressures are spoilt because their unit is unknown */
    SPOILT_FLAGS = 2 << VITAL_COUNT, /* it may have had flags that could not be read */
};

/* What a cuff, a nurse or a file said, before any judgement. It starts as {0}. */
struct sent_reading {
    char fault[200]; /* why it cannot be understood, or "" */
    char id[READING_ID_MAX + 1];
    char mrn[MRN_MAX + 1];
    char error[READING_ERROR_MAX + 1];
    unsigned given;  /* the vitals that came with a number, even zero */
    unsigned spoilt; /* those that came with something that is neither a number nor a placeholder */
    unsigned blank;  /* and those that came as null or a placeholder */
    double values[VITAL_COUNT];
    bool kilopascals;
    unsigned flags;
    enum sent_time time_kind;
    int64_t time;
    char unreadable_time[64]; /* its start, where that is all that the time is good for */
    int64_t age;
    bool receipt;
    int user; /* tells apart the people whose readings one cuff keeps; 0 if it names none */
    int observed[OBSERVATION_COUNT]; /* only from a nurse */
};

enum verdict { VERDICT_ACCEPTED, VERDICT_SUSPECT, VERDICT_REJECTED };
enum { VERDICT_COUNT = VERDICT_REJECTED + 1 };

enum source { SOURCE_CUFF, SOURCE_NURSE, SOURCE_IMPORT };

/* Where a reading's time comes from. */
enum reading_clock {
    READING_CLOCK_SENDER,
    READING_CLOCK_ARRIVAL,
    READING_CLOCK_WRONG, /* arrival, because the sender's time cannot be right */
};

/* Which list a reading waits on for a person. */
enum review { REVIEW_NONE, REVIEW_UNASSIGNED, REVIEW_REJECTED };

/* Why the station would not say whose a reading is. */
enum doubt {
    DOUBT_NONE,
    DOUBT_NO_WEARER,
    DOUBT_UNKNOWN_MRN,
    DOUBT_DISCHARGED,
    DOUBT_OTHER_MRN,
    DOUBT_UNPROVED_CLOCK,
    DOUBT_TIME_UNKNOWN,
    DOUBT_WRONG_CLOCK,
    DOUBT_STATION_CLOCK,
    DOUBT_HELD_UP,
    DOUBT_NEAR_MOVE,
    DOUBT_OTHER_USER,
};

struct reading {
    int64_t id;
    int64_t patient; /* 0 for none */
    enum source source;
    char device[DEVICE_MAX + 1];
    char sent_id[READING_ID_MAX + 1];
    char mrn[MRN_MAX + 1];

    int64_t time, received;
    enum reading_clock clock;
    int64_t early, late; /* it may have been measured so long before `time`, or after */
    bool unproved;       /* it may breach a limit, and its cuff's clock may be slow */

    int values[VITAL_COUNT];
    bool map_derived;
    unsigned flags;
    unsigned dropped; /* the vitals whose values were impossible */
    bool failed;      /* the pressure has failed */
    bool unreadable;  /* nothing could be made of the message */
    char error[READING_ERROR_MAX + 1];
    enum verdict verdict;
    char reasons[REASONS_SIZE]; /* sentences, each ending in a line feed */

    enum review review;
    enum doubt doubt;
    bool critical; /* unassigned, and beyond a critical limit of anyone whose it may be */
    struct signature voided;
};

/* What tells a repeat from a new reading. */
struct reading_identity {
    bool known; /* false where a repeat cannot be told */
    bool timed;
    int64_t sent_time;
    bool any_time;       /* a repeat may carry another time */
    int64_t since;       /* only what was received after this is compared */
    int64_t fingerprint; /* of the values as sent */
};

struct reading_identity reading_identify(const struct sent_reading *sent, int64_t arrival);

/* The vitals that it has a value for. */
unsigned reading_vitals(const struct reading *reading);

/* Adds a sentence to its reasons. */
void reading_explain(struct reading *reading, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

const char *verdict_name(enum verdict verdict);
const char *source_name(enum source source);
const char *reading_clock_name(enum reading_clock clock);

/* A sentence for the person who reviews the reading. */
const char *doubt_explanation(enum doubt doubt);

/* Fills in the values, verdict and reasons of a zeroed `reading`, and what else the sender said. */
void reading_validate(struct reading *reading, const struct sent_reading *sent);

/* The instant that the sender named, or 0. A local time is taken in the station's zone. */
int64_t sent_instant(const struct sent_reading *sent, int64_t arrival);

/* Fills in the time, the clock that gave it, and the arrival. */
void reading_date(struct reading *reading, const struct sent_reading *sent, int64_t arrival);

/* Whether a `time` that a cuff took for now cannot be right, and whether it shows a right clock. */
bool clock_is_wrong(int64_t time, int64_t arrival);
bool clock_is_proved(int64_t time, int64_t arrival);
