/* Whether a cuff's reading is new, when it was measured, and whose it is. This gathers the facts;
 * daemon/ward/attribution.h weighs them. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/ward/cuffs.h"

/* The cuff that a message is from. */
struct sender {
    struct station *station;
    struct cuff cuff;
    bool retained;          /* the message is one that the broker replays */
    struct patient patient; /* the last one looked up; its id is 0 at first */
};

/* Whether a reading that has been validated and dated is a duplicate. */
bool sender_repeats(struct sender *sender, const struct reading *reading,
                    struct reading_identity identity);

/* Learns what a new reading shows of its cuff's clock, and how far its own time can be trusted. */
void sender_weigh_time(struct sender *sender, struct reading *reading,
                       const struct sent_reading *sent, const struct reading_identity *identity);

/* Files the reading under its patient, who is left in `sender`; or marks it for review. */
void sender_attribute(struct sender *sender, struct reading *reading,
                      const struct sent_reading *sent);

/* The same for a message that could not be read. It has no value to misfile, and what it tells is
 * that the present wearer is not being heard. */
void sender_attribute_unreadable(struct sender *sender, struct reading *reading);
