/* Copies of the database. */
#pragma once

#include "daemon/base/problem.h"

/* Copies the database at `from`, which may be in use, to `to`. The copy is one consistent view, and
 * gets its name only once it has been checked and is on disk. `from` is not changed. */
bool store_backup(const char *from, const char *to, struct problem *problem);
