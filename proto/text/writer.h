/* Text built in the caller's memory, without printf, which a microcontroller cannot afford.
 *
 * The text is always NUL-terminated. A piece that does not fit is left out whole, as is all that
 * follows it, so a caller writes everything and checks `overflowed` once. */
#pragma once

#include "proto/text/span.h"

#include <stdint.h>

struct writer {
    char *text;
    size_t capacity; /* the NUL included */
    size_t size;
    bool overflowed;
};

/* An empty text in `capacity` bytes, at least 1. */
struct writer writer_start(char *text, size_t capacity);

void writer_span(struct writer *writer, struct span span);
void writer_text(struct writer *writer, const char *text);
void writer_integer(struct writer *writer, int64_t value);

/* Writes `value` / 10^`decimals`, with that many decimals, from 0 to 18. */
void writer_decimal(struct writer *writer, int64_t value, int decimals);

/* Quotes the start of someone's UTF-8 text for an error message, without control characters. */
void writer_excerpt(struct writer *writer, struct span span);
