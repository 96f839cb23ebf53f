/* Whether a vital is a cause of alarm is read off the patient's chart, newest reading first, and
 * never carried along from one arrival to the next. So a correction needs no rules of its own, and
 * the order of arrival matters only where a clock may be slow. A search seldom needs more than one
 * reading. */
#pragma once

#include "daemon/ward/conditions.h"
#include "daemon/ward/patients.h"
#include "daemon/ward/readings.h"

/* As much of a reading as the searches need. */
struct chart_entry {
    int64_t id, time, received;
    int values[VITAL_COUNT];
    enum verdict verdict;
    enum source source;
    char device[DEVICE_MAX + 1];
    unsigned dropped;
    bool failed, unreadable;
};

struct finding {
    struct breach breach; /* the latest with no later safe value, if there is one */
    enum priority latest; /* that of the vital's latest value, and at least medium */
    bool eased;           /* an accepted value since the breach is inside the limit; not stored */
};

/* Starts with the first three filled in. */
struct cause_search {
    const struct patient *patient;
    enum vital vital;
    enum side side;
    struct chart_entry unproved; /* the last breach to arrive from a clock that may be slow */
    struct finding finding;
};

/* Takes in the entries whose clocks were unproved, the last to arrive first, before the search
 * itself. Returns whether it needs another. */
bool cause_search_prepare(struct cause_search *search, const struct chart_entry *entry);

/* Takes in the next older entry. Returns whether the search goes on. */
bool cause_search_step(struct cause_search *search, const struct chart_entry *entry);

/* What is newly known about one clinical condition. */
struct evidence {
    struct breach arrived[VITAL_COUNT]; /* by a reading that has just come; none in a review */
    unsigned searched;                  /* the vitals that have a finding */
    struct finding findings[VITAL_COUNT];
    int64_t rest; /* how long an acknowledgement covers; 0 for the usual hour */
};

/* Starts with what a reading breaches. Those vitals need a search. */
void evidence_gather(struct evidence *evidence, const struct limits *limits,
                     enum condition condition, const struct reading *reading);

/* Reasons to check a patient, as bits, which are stored. Each vital has one for a value that was
 * dropped: the original vitals below these two, and later ones above. */
enum {
    CONCERN_FAILING = 1 << VITAL_ORIGINAL_COUNT,    /* the pressure failed twice in a row */
    CONCERN_UNREADABLE = 2 << VITAL_ORIGINAL_COUNT, /* a message of their cuff could not be read */
    CONCERNS_ALL = (4 << VITAL_COUNT) - 1,
};

/* Starts as {.open = the concerns to look for}. */
struct concern_search {
    unsigned open, found;
    bool later_failed;
};

bool concern_search_step(struct concern_search *search, const struct chart_entry *entry);

/* The concerns that a new reading may raise, and those that it may end. */
unsigned concerns_raised_by(const struct reading *reading);
unsigned concerns_ended_by(enum verdict verdict, const int values[VITAL_COUNT]);

/* Says what they are, for a nurse. */
void concerns_describe(unsigned concerns, char *text, size_t room);
