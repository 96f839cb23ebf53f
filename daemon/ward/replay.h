/* One patient's values, played through the rules of alarms to see how often they would sound. The
 * preview of a suggestion, the alarm report and the benchmark all use it.
 *
 * - Each alarm is acknowledged as it sounds.
 * - The next recorded value stands for a repeat measurement, however late it is. */
#pragma once

#include "daemon/ward/quiet.h"

/* How far back it looks for a vital's last safe value. */
enum { REPLAY_ENTRIES = 512 };

struct soundings {
    int64_t medium, high, reminders;
    int64_t limit_changes; /* suggestions accepted */
};

/* What is worth comparing: nothing, each choice that spares soundings, and all of those. */
enum { REPLAY_CHOICES = 5 };
extern const struct replay_choice {
    const char *name;
    struct quiet quiet;
} replay_choices[REPLAY_CHOICES];

struct replay {
    struct quiet quiet; /* with `suggest`, each suggestion is accepted */
    struct patient patient;
    struct soundings soundings;

    int64_t count; /* of the entries so far, the last of which are kept */
    struct chart_entry entries[REPLAY_ENTRIES];
    struct alarm alarms[CONDITION_NEWS2]; /* those of limits come first */
};

/* Starts afresh, in memory that need not be zeroed. */
void replay_start(struct replay *replay, const struct patient *patient, struct quiet quiet);

/* Takes the next entry, in order of time. */
void replay_add(struct replay *replay, const struct chart_entry *entry);

/* Counts the breaches that no later value came to confirm, and adds all to `total`. */
void replay_finish(struct replay *replay, struct soundings *total);
