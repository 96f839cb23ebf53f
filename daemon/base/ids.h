/* A set of row ids, kept in rising order. It starts as {0}. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct ids {
    int64_t *at;
    size_t count, capacity;
};

/* Adds `id` unless it is there. */
void ids_add(struct ids *ids, int64_t id);

bool ids_have(const struct ids *ids, int64_t id);

/* Releases the memory and leaves the set empty, fit for use again. */
void ids_free(struct ids *ids);
