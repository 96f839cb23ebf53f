/* The alarm report: how often a ward's alarms sounded in a period, and how soon they were answered.
 */
#pragma once

#include "daemon/ward/replay.h"
#include "daemon/ward/trends.h"

enum { REPORT_DAYS_MOST = 92 };

/* One line of an alarm's timeline, with the alarm as it then was. */
struct alarm_moment {
    int64_t alarm, time;
    enum alarm_event event;
    bool by_reading;
    enum condition condition;
    enum priority priority;
    const char *ward, *bed;
};

/* The soundings of one day, bed or condition. */
struct report_row {
    int64_t key; /* a day's start, or a condition */
    char ward[WARD_MAX + 1], bed[BED_MAX + 1];
    int64_t soundings[PRIORITY_COUNT], total;
};

struct report_rows {
    struct report_row *at;
    size_t count, capacity;
};

/* Starts as {.period = …}. */
struct alarm_report {
    struct period period;
    int64_t bed_time; /* the sum of the stays within it */
    struct report_row all;
    int64_t reminders; /* those of the high soundings that no value brought about */
    struct report_rows days, beds, conditions;
    struct waits {
        int64_t *at; /* from a sounding to its acknowledgement */
        size_t count, capacity;
    } waits[PRIORITY_COUNT];
    struct soundings replayed[REPLAY_CHOICES];

    int64_t alarm, sounding_since; /* of the alarm in hand; 0 while it is quiet */
    enum priority sounding_as;
};

/* Takes in the timelines, one alarm after another, each in order. */
void alarm_report_add(struct alarm_report *report, const struct alarm_moment *moment);

/* Puts the days in order, with the quiet ones too, and beds and conditions noisiest first. */
void alarm_report_finish(struct alarm_report *report);

/* Of a finished report: the wait that so many per cent were within. There must be one. */
int64_t alarm_report_wait(const struct waits *waits, int percent);

void alarm_report_free(struct alarm_report *report);
