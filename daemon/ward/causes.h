/* Whether a vital is a cause of alarm is read off the patient's chart, newest reading first, and
 * never carried along from one arrival to the next. So the order of arrival cannot matter, and a
 * correction needs no rules of its own. A search seldom needs more than one reading. */
#pragma once

#include "daemon/ward/patient.h"
#include "daemon/ward/reading.h"

/* As much of a reading as the searches need. */
struct chart_entry {
    int64_t id, time;
    int values[VITAL_COUNT];
    enum verdict verdict;
    unsigned dropped;
    bool failed;
};

struct finding {
    struct breach breach; /* the latest with no later safe value, if there is one */
    enum priority latest; /* that of the vital's latest value, and at least medium */
};

/* Starts with all but the finding filled in. */
struct cause_search {
    const struct patient *patient;
    enum vital vital;
    enum side side;
    struct finding finding;
};

/* Takes in the next older entry. Returns whether the search goes on. */
bool cause_search_step(struct cause_search *search, const struct chart_entry *entry);

/* Reasons to check a patient, as bits: a vital's own where its value was impossible, and this where
 * the pressure failed twice in a row. */
enum { CONCERN_FAILING = 1 << VITAL_COUNT, CONCERNS_ALL = 2 * CONCERN_FAILING - 1 };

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
