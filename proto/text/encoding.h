/* The bytes of a text file, as editors and spreadsheets save them, turned into plain UTF-8. */
#pragma once

#include <stddef.h>

/* The room that text_decode() needs for a file of `size` bytes. */
#define TEXT_DECODED_SIZE(size) (3 * (size_t)(size) + 1)

/* Decodes UTF-8 or UTF-16, each with or without a byte-order mark; what is neither is taken as
 * Windows-1252. `text` becomes valid UTF-8 with no mark, "\n" for every kind of line end, and a NUL
 * only at `*length`. Lines keep their numbers.
 *
 * Returns NULL, or why this is not a text file, as a phrase such as "it is compressed: ...". */
const char *text_decode(const void *bytes, size_t size, char *text, size_t *length);
