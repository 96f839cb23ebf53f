/* Keeps what the station knows of held-up messages and of steps of its clock, across restarts. */
#pragma once

#include "daemon/store/store.h"
#include "daemon/ward/timing.h"

/* It lives in memory, since markers come outside any transaction. */
struct timing {
    struct queue_progress progress;
    struct queue_progress at_begin; /* of the transaction */
    struct clock_steps steps;
    int64_t moved; /* steady: when a cuff last changed wearer */
};

/* Starts `clock` where the last run left off. Messages have waited since that one last heard. */
void timing_start(struct timing *timing, struct clock *clock, struct store *store);

/* Takes in the present. Call it before anything is dated. */
void timing_note(struct timing *timing, struct moment now);

/* The id of the last reading that was stored before a recent step of the clock, or 0. */
int64_t timing_last_by_old_clock(const struct timing *timing, struct store *store,
                                 struct moment now);

/* Writes only when there is need, so that an idle station leaves its disk alone. */
void timing_save(const struct timing *timing, struct store *store);
