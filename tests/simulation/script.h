/* What happens on a simulated ward, as a list of events. An event that cannot happen when its turn
 * comes is passed over, so any part of a script is a script too. That is what lets one shrink. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum event_kind {
    EVENT_WAIT,
    /* At the cuffs. */
    EVENT_MEASURE,
    EVENT_STATUS,
    EVENT_LINK, /* a cuff goes out of range, or comes back and sends its queue */
    EVENT_REPEAT,
    EVENT_CUFF_CLOCK,
    /* By the nurses. */
    EVENT_ADMIT,
    EVENT_MISTYPE,
    EVENT_DISCHARGE,
    EVENT_MOVE,
    EVENT_MOVE_UNRECORDED,
    EVENT_RECORD_MOVE,
    EVENT_TAKE_OFF,
    EVENT_ENTER,
    EVENT_ACKNOWLEDGE,
    EVENT_PAUSE,
    EVENT_REVIEW,
    EVENT_CHOOSE_QUIET,
    EVENT_ACCEPT_LIMITS,
    EVENT_STOP_CLOSE_WATCH,
    /* In the machines. */
    EVENT_BROKER_STALL,
    EVENT_BROKER_DRIP,
    EVENT_CRASH,
    EVENT_DISK_FAIL,
    EVENT_RECOVER,
    EVENT_STATION_CLOCK,
    EVENT_KIND_COUNT
};

/* `cuff` and `person` are taken modulo how many there are. `choice` seeds all else. */
struct event {
    enum event_kind kind;
    unsigned cuff, person;
    uint64_t choice;
};

enum { SCRIPT_EVENTS = 400 };

struct script {
    uint64_t seed; /* also decides the kinds of cuff and patient */
    size_t count;
    struct event events[SCRIPT_EVENTS];
};

/* A number from 0 to `count` - 1. It moves `state` on. */
unsigned pick(uint64_t *state, unsigned count);

void script_generate(struct script *script, uint64_t seed);

/* Takes out all the events that it can while the script still `fails`. */
void script_shrink(struct script *script, bool (*fails)(const struct script *script, void *context),
                   void *context);
