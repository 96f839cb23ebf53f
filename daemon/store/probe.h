/* Finding out whether the database can be written again. */
#pragma once

#include "daemon/store/store.h"

/* Writes more than a batch of readings does. On a full disk a commit that writes nothing succeeds,
 * and a small one may fit in what the failed one left over. */
void store_probe_write(struct store *store);

void store_probe_clear(struct store *store);
