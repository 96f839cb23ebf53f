/* For an outage of the disk: as much of the database as it takes to go on judging readings, copied
 * into memory. */
#pragma once

#include "daemon/store/store.h"

/* Opens a private database with the admitted patients, their limits, cuffs and latest readings, the
 * open alarms with their messages, and the accounts. `from` is a reader; what it cannot read is
 * left out. Its own alarms are numbered from `first_alarm`. NULL on failure. */
struct store *store_outage_open(struct store *from, int64_t first_alarm, struct problem *problem);

/* Whether it has no patients because they, their limits or their cuffs could not all be read. */
bool store_outage_lacks_census(struct store *store);

/* Whether that session was copied into it, and has been ended there. */
bool store_outage_ended_session(struct store *store, int64_t session);

/* Gives `to`, which is in a transaction, the sessions that were begun and ended in it, and its
 * audit entries and notes. */
void store_outage_hand_back(struct store *store, struct store *to);

/* Lets go of the samples of waveforms that have been dealt with. Readings stay, since cuffs that
 * get no receipt send them again, and they must be known for duplicates. */
void store_outage_trim(struct store *store);
