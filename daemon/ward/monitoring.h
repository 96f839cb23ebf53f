/* How a patient is watched, and when silence becomes an alarm. Deadlines are in steady time. */
#pragma once

#include "daemon/ward/accounts.h"
#include "daemon/ward/cuffs.h"
#include "daemon/ward/patients.h"

#define NO_DEADLINE INT64_MAX

enum { AWAY_MINUTES_MAX = 12 * 60 };

/* Durations are in milliseconds. */
struct monitoring_settings {
    int64_t overdue_grace; /* the least by which a pressure must be late */
    int64_t cuff_lost, cuff_silent, broker_down, no_display;
    int64_t repeat_after, news2_window;
    int battery_low; /* per cent */
    bool displays_needed;
};

/* One patient's, for one stay. */
struct monitoring {
    enum news2_when news2_when;
    int64_t observed; /* the time of the newest thing that a nurse has entered, or 0 */
    bool repeat;
    struct moment away_until; /* zero unless they are away */
    char away_by[ACTOR_NAME_MAX + 1], away_reason[NOTE_MAX + 1];
};

/* How long a patient may go without a pressure, for an interval in minutes. */
int64_t overdue_allowance(const struct monitoring_settings *settings, int interval);

/* When a worn cuff counts as lost if no more is heard, or NO_DEADLINE. Time before
 * `listening_since` is not held against it. */
int64_t cuff_lost_deadline(const struct monitoring_settings *settings, const struct cuff *cuff,
                           int64_t listening_since);

/* Whether a cuff that is heard now has been gone, and so may have missed a command. */
bool cuff_was_gone(const struct monitoring_settings *settings, const struct cuff *cuff,
                   struct moment now);

/* Learns from a live status, before it is applied, whether the cuff sends one each minute. */
void cuff_note_status(struct cuff *cuff, enum cuff_state state, struct moment now);

/* A cuff that names no category may be worn by anyone, but is started only on an adult: an adult's
 * pressures would injure a baby's arm. */
bool cuff_may_be_worn(const struct cuff *cuff, enum profile profile);
bool cuff_may_be_started(const struct cuff *cuff, enum profile profile);
