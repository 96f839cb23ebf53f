/* A connection to the database. This folder holds every SQL statement.
 *
 * - One connection writes and checkpoints; all others are read-only. SQLite 3.40 can lose pages
 *   when two connections checkpoint and write at once.
 * - A connection is used by one thread at a time.
 * - Errors are sticky. After one, every statement does nothing and finds nothing, and the commit
 *   fails and undoes all. So callers check once, at the commit; and SQLite, which may have rolled
 *   back by itself, cannot commit the later half of a transaction alone.
 * - Once the writer or any of its readers has met damage, the file is not written again. */
#pragma once

#include <stdint.h>

#include "daemon/base/problem.h"

struct store;

/* Opens the writing connection, and creates or migrates the database. One from a newer release is
 * refused, untouched; a damaged one opens, and fails each commit. The path ":memory:" gives a
 * private database. NULL on failure. */
struct store *store_open(const char *path, struct problem *problem);

/* Opens a read-only connection to the same database as `writer`. NULL on failure. */
struct store *store_open_reader(const struct store *writer, struct problem *problem);

/* Takes NULL. Close the readers first, so that the writer can fold the log into the file. */
void store_close(struct store *store);

/* Forgets any earlier error. For a reader, a transaction is one consistent view; keep it short. */
void store_begin(struct store *store);

/* True once all is on disk. Otherwise nothing is, and store_error() says why. */
bool store_commit(struct store *store);

void store_rollback(struct store *store);

/* The first error since store_begin(), or NULL. */
const char *store_error(const struct store *store);

/* Whether the writer or any of its readers has found the file damaged. */
bool store_is_damaged(const struct store *store);

/* Whether the disk was too full to open it in the usual way, so that no other program can. */
bool store_is_exclusive(const struct store *store);

/* Single named values. One that was never set is 0. */
int64_t store_fact(struct store *store, const char *name);
void store_fact_set(struct store *store, const char *name, int64_t value);
