/* Whole small files. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/base/problem.h"

/* Appends the file to `content`. Fails if it is longer than `most` bytes. */
bool file_read(const char *path, size_t most, struct buffer *content, struct problem *problem);

/* The same for text in any usual encoding, which comes as UTF-8 with plain line feeds. */
bool file_read_text(const char *path, size_t most, struct buffer *text, struct problem *problem);

/* Syncs `draft`, renames it to `path` in the same folder, and syncs that. Sets errno on failure. */
bool file_settle(const char *draft, const char *path);

/* Replaces the file with one that only its owner can read. A power cut leaves the old or the new.
 */
bool file_write_private(const char *path, const char *text, struct problem *problem);
