/* NUL-terminated UTF-8 text: copied, compared, and read as a number or a list. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "daemon/base/buffer.h"
#include "proto/text/span.h"
#include "proto/text/utf8.h"

/* Copies as many whole characters as fit, and a NUL. NULL is copied as "". */
void text_copy(char *to, size_t room, const char *from);
#define TEXT_COPY(array, from) text_copy(array, sizeof(array), from)

bool text_equal(const char *a, const char *b);
bool text_starts(const char *text, const char *prefix);

/* Whether there is a control character, such as a line break. */
bool text_has_control(const char *text);

/* The position of `text` among `count` words, or -1. */
int text_find(const char *text, const char *const *words, size_t count);

/* Reads the whole of `text` as decimal digits with an optional minus, at most 18 of them. */
bool text_to_integer(const char *text, int64_t *value);

/* Reads the whole of `text`, spaces around it apart, as a finite decimal number. */
bool text_to_number(const char *text, double *value);

/* Takes the next item off a list such as "one, two, three", without the spaces around it. Empty
 * items are passed over. */
bool list_next(const char **rest, struct span *item);

/* Appends `count` words as such a list, passing over those that are NULL. */
void list_write(struct buffer *out, const char *const *words, size_t count);
