/* One round of a sink's work, on its own thread: try again what is parked, send what is new, and
 * note how far it came. The thread cannot write, so it leaves notes for the loop to store together
 * with the position. */
#pragma once

#include "daemon/outbox/sinks/feed.h"
#include "daemon/outbox/sinks/kind.h"
#include "daemon/store/sinks.h"

enum { ROUND_NOTES_MOST = 256 };

struct note {
    enum note_kind {
        NOTE_PARKED,     /* add it */
        NOTE_TRIED,      /* it stays */
        NOTE_FINISHED,   /* it was delivered, or is no longer true */
        NOTE_SUPERSEDED, /* it is a withdrawal, which makes parked filings untrue */
    } kind;
    struct parked parked;
};

struct round {
    struct conduit conduit;
    struct sink_state sink; /* for its name and kind */
    struct feed feed;       /* moves only past what was delivered or parked */
    int halvings;           /* of a batch, in search of what is refused */
    int silences;           /* in a row, about the feed's next shipment */

    /* Where the feed ended at a steady time, which is 0 once the sink has got there. */
    struct sink_position goal;
    int64_t goal_set;
    bool behind; /* this goal or the last has taken `failing_after` */

    /* How the last round went. */
    bool failed;    /* the feed is held up */
    bool delivered; /* the receiver took something */
    bool caught_up; /* there was no more to send */
    int refusals;
    struct note notes[ROUND_NOTES_MOST];
    int note_count; /* for the loop to reset, once they are stored */
};

/* Ends at the first failure, or after about a second. No transaction is open while it sends. */
void round_run(struct round *round, struct store *store);
