/* Makes a sound database from what can still be read of a damaged one, which it does not change.
 *
 * Indexes and the cache of trends can be made afresh, so damage to them loses nothing. Unreadable
 * rows of history are left out, with all that hangs on them. Any other loss could silence an alarm
 * or mix up patients, so it fails the repair. */
#pragma once

#include <stdatomic.h>

#include "daemon/store/store.h"

/* Told of each gap: the rows of `table` from `first` to `last`, which is 0 if it is not known. */
typedef void loss_visitor(const char *table, int64_t first, int64_t last);

/* Writes the new database at `to`; or, on failure, nothing.
 */
bool store_repair(const char *from, const char *to, loss_visitor *tell, struct problem *problem);

/* Likewise, but any loss is a failure. Another thread may set `abandon` to end it early. */
bool store_repair_whole(const char *from, const char *to, atomic_bool *abandon,
                        struct problem *problem);
