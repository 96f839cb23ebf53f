/* A pause of one patient's alarm sound and paging. It never hides an alarm. */
#pragma once

#include "daemon/ward/alarm.h"

enum { PAUSE_MINUTES_MAX = 15 };

struct pause {
    int64_t patient;
    struct signature signature; /* its note is the reason */
    struct moment until;
};

/* Keeps an alarm's `paused_at` true to its state. One that has become high breaks through, as does
 * a high one that had cleared and is back. alarm_revise() lets each critical value through. */
void pause_review(struct alarm *alarm);
