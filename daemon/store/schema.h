/* The schema's version is PRAGMA user_version. Version N is made from version N - 1 by the files of
 * migrations/NNN/, in one transaction. A released migration is never edited. */
#pragma once

#include "daemon/store/store.h"

/* The version that this release writes. */
int64_t schema_latest(void);

/* The version of the database; 0 for an empty one. */
int64_t schema_version(struct store *store);

/* Fails if the database is not cuffd's, or is from a newer release. Only reads. */
bool schema_check(struct store *store, struct problem *problem);

/* Brings the database up to the latest version. */
bool schema_migrate(struct store *store, struct problem *problem);
