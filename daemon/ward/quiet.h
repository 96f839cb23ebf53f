/* A ward's choices for fewer medium alarms. None touches a critical limit or a high alarm. */
#pragma once

#include "daemon/ward/alarms.h"

enum { REST_MINUTES_USUAL = 60, REST_MINUTES_MAX = 240 };

/* Zeroed, nothing is chosen. */
struct quiet {
    bool confirm;     /* a first medium breach is silent while the cuff measures again */
    int rest_min;     /* how long an acknowledged medium alarm rests; 0 for the usual */
    bool suggest;     /* limits are offered for a patient who sits just beyond one */
    bool close_watch; /* the cuff measures often while a pressure is critical */
};

/* A breach that nothing confirms or refutes sounds after this long. */
#define CONFIRM_WITHIN (5 * MINUTE_MS)

/* alarm_revise(), as the ward has chosen. `reading` has just arrived, or is NULL. While the alarm
 * is `confirming`, all that happens to it is ALARM_UPDATED. */
unsigned quiet_revise(const struct quiet *quiet, struct alarm *alarm, struct evidence *evidence,
                      const struct reading *reading, struct moment now);

/* Lets an alarm that is `confirming` sound. */
unsigned quiet_sound(struct alarm *alarm, struct moment now);

/* Limits are suggested from so long a time, and at most so many values of each vital. */
#define SUGGESTION_SPAN (6 * HOUR_MS)
enum { SUGGESTION_VALUES_MOST = 72 };

/* Starts as {.patient = …, .now = …}. */
struct suggestion_search {
    const struct patient *patient;
    int64_t now;
    struct recent_values {
        int count;
        int of[SUGGESTION_VALUES_MOST]; /* newest first */
    } vitals[VITAL_COUNT];
};

/* Takes in the next older entry of the chart. Returns whether the search goes on. */
bool suggestion_search_step(struct suggestion_search *search, const struct chart_entry *entry);

/* The patient's limits, with those widened that keep being breached. Returns whether any is. */
bool suggestion_make(const struct suggestion_search *search, struct limits *limits);

/* One patient's spell of close watching. It starts as {0}. */
struct close_watch {
    enum { CLOSE_WATCH_NONE, CLOSE_WATCH_ON, CLOSE_WATCH_EASING, CLOSE_WATCH_STOPPED } stage;
    int64_t until; /* steady: the end of the easing */
};

/* Moves it on, given whether a pressure is `critical` now. Returns whether it changed. */
bool close_watch_follow(struct close_watch *watch, const struct quiet *quiet, bool critical,
                        int64_t now);

/* The minutes between measurements, where the patient's `usual` may be INTERVAL_NEVER. */
int close_watch_interval(const struct close_watch *watch, int usual);
