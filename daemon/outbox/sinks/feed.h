/* Turns the readings and their corrections into the changes that a sink has yet to hear of.
 *
 * - Corrections go first, and a reading is filed as it stands now. So what was put right during an
 *   outage never reaches the wrong patient's record.
 * - A reading that may have arrived is withdrawn even if no acknowledgement came, and under the
 *   record number that its patient had until the correction. */
#pragma once

#include "daemon/store/sinks.h"
#include "daemon/ward/sinks.h"

struct feed {
    struct sink_position position;
    int64_t withdrawn; /* the last correction whose first step, the withdrawal, was taken */
    int64_t offered;   /* no later reading can have reached the receiver */
};

typedef void change_visitor(void *context, const struct change *change);

/* Takes one step, which gives one change or none. False if there is no step to take. */
bool feed_step(struct feed *feed, struct store *store, change_visitor *visit, void *context);
