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

#include <stdbool.h>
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

/* The room left on the database's file system; -1 if that cannot be told. */
int64_t store_free_bytes(struct store *store);

struct position {
    int64_t at, id;
};

/* One page of a list that is ordered by time, then by id. */
struct page {
    struct position after, before; /* neither is included */
    bool newest_first;
    int64_t room; /* for how many more rows */

    struct position last; /* of the last row taken */
    bool more;            /* there was a row that found no room */
};

/* The oldest `limit` rows from `from`, included, to `to`. */
struct page page_between(int64_t from, int64_t to, int64_t limit);

/* Narrows the page to what comes beyond `position` in its own direction. */
void page_resume(struct page *page, struct position position);

/* Whether a row has room on the page. */
bool page_take(struct page *page, int64_t time, int64_t id);

/* The writer's write-ahead log, which must now and then be folded into the database.
 *
 * Folding holds up the writer for as long as there are pages to copy. So it is best done early and
 * between commits. A commit does it only once the log is far longer, as under a flood; a page
 * that many commits wrote is then copied just once. */

/* Whether it is worth folding now. */
bool store_log_is_long(const struct store *store);

/* Outside a transaction. Copies what no reader still needs to see as it was; false on an error,
 * which loses nothing. */
bool store_log_fold(struct store *store);

/* Finds out whether the database can be written again, by writing more than a batch of readings
 * does. On a full disk a commit that writes nothing succeeds, and a small one may fit in what the
 * failed one left over. */
void store_probe_write(struct store *store);

void store_probe_clear(struct store *store);
