/* A piece of someone else's text. It is not NUL-terminated. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct span {
    const char *start;
    size_t size;
};

/* All of a NUL-terminated string. */
struct span span_of(const char *text);

bool span_equal(struct span a, struct span b);

/* Without the spaces, tabs and no-break spaces at either end. */
struct span span_trim(struct span span);

/* If the span starts with `prefix`, drops it and returns true. */
bool span_take(struct span *span, const char *prefix);

/* Removes and returns all before the first `separator`, and removes that too. With no separator
 * left it returns the rest, and sets `rest->start` to NULL. */
struct span span_split(struct span *rest, char separator);

/* Removes and returns the next run of letters and digits, which is empty when none is left. Bytes
 * beyond ASCII count as letters. */
struct span span_next_word(struct span *rest);

/* Whether the span is one of the space-separated, lower-case `words`, in any ASCII letter case. */
bool span_is_one_of(struct span span, const char *words);
