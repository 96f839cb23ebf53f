/* Single characters of UTF-8. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The length of the well-formed character that `bytes` starts with, or 0. `size` is at least 1. */
size_t utf8_character_size(const char *bytes, size_t size);

/* The same, and its code point. */
size_t utf8_read(const char *bytes, size_t size, int32_t *point);

bool utf8_valid(const char *bytes, size_t size);

/* How many of `size` bytes fit in `room`, without cutting a character. */
size_t utf8_fit(const char *bytes, size_t size, size_t room);

/* Writes up to four bytes, and returns their end. */
char *utf8_write(char *out, int32_t point);
