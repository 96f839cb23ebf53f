/* Allocation that cannot fail. Out of memory the daemon aborts: nothing unstored has been
 * acknowledged, so a restart loses nothing, and no caller needs a path that is never tested. */
#pragma once

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Returns `pointer`, or aborts if it is NULL. For what a library has allocated. */
void *memory_check(void *pointer);

/* Returns `size` zeroed bytes, to be released with free(). */
void *memory_new(size_t size);

/* Makes room for `count` items in an array that has room for `*capacity`; returns the array. */
void *memory_grow(void *items, size_t *capacity, size_t count, size_t item_size);
