/* A sink's work on its own thread. Each pass tries again what is parked, sends what is new, and
 * notes how far it came. The thread cannot write, so it leaves notes for the loop to store together
 * with the position. */
#pragma once

#include "daemon/outbox/sinks/kind.h"
#include "daemon/store/sinks.h"
#include "daemon/ward/sinks.h"

enum { NOTES_MOST = 256 };

/* Turns the readings and their corrections into the changes that a sink has yet to hear of.
 *
 * - Corrections go first, and a reading is filed as it stands now. So what was put right during an
 *   outage never reaches the wrong patient's record.
 * - A reading that may have arrived is withdrawn even if no acknowledgement came, and under the
 *   record number that its patient had until the correction. */
struct cursor {
    struct sink_position position;
    int64_t withdrawn; /* the last correction whose first step, the withdrawal, was taken */
    int64_t offered;   /* no later reading can have reached the receiver */
};

struct note {
    enum note_kind {
        NOTE_PARKED,     /* add it */
        NOTE_TRIED,      /* it stays */
        NOTE_FINISHED,   /* it was delivered, or is no longer true */
        NOTE_SUPERSEDED, /* it is a withdrawal, which makes parked filings untrue */
    } kind;
    struct parked parked;
};

struct forwarder {
    struct receiver receiver;
    struct sink_state sink; /* for its name and kind */
    struct cursor cursor;   /* moves only past what was delivered or parked */
    int halvings;           /* of a batch, in search of what is refused */
    int silences;           /* in a row, about the cursor's next payload */

    /* Where the changes ended at a steady time, which is 0 once the sink has got there. */
    struct sink_position goal;
    int64_t goal_set;
    bool behind; /* this goal or the last has taken `failing_after` */

    /* How the last pass went. */
    bool failed;    /* the cursor is held up */
    bool delivered; /* the receiver took something */
    bool caught_up; /* there was no more to send */
    int refusals;
    struct note notes[NOTES_MOST];
    int note_count; /* for the loop to reset, once they are stored */
};

/* Ends at the first failure, or after about a second. No transaction is open while it sends. */
void forwarder_run(struct forwarder *forwarder, struct store *store);
