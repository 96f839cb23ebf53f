/* The writer's write-ahead log, which must now and then be folded into the database.
 *
 * Folding holds up the writer for as long as there are pages to copy. So it is best done early and
 * between commits. A commit does it only once the log is far longer, as under a flood; a page
 * that many commits wrote is then copied just once. */
#pragma once

#include "daemon/store/store.h"

/* For a new writer. */
void store_log_watch(struct store *store);

/* Whether it is worth folding now. */
bool store_log_is_long(const struct store *store);

/* Outside a transaction. Copies what no reader still needs to see as it was; false on an error,
 * which loses nothing. */
bool store_log_fold(struct store *store);
