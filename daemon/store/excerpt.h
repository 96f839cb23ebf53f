/* As much of the database as it takes to go on judging readings, copied into memory. */
#pragma once

#include "daemon/store/store.h"

/* Opens a private database with the admitted patients, their limits, cuffs and latest readings, and
 * the open alarms with their messages. `from` is a reader. Its own alarms are numbered from
 * `first_alarm`. NULL on failure. */
struct store *store_open_excerpt(struct store *from, int64_t first_alarm, struct problem *problem);

/* Lets go of the samples of waveforms that have been dealt with. Readings stay, since cuffs that
 * get no receipt send them again, and they must be known for duplicates. */
void store_excerpt_trim(struct store *store);
