#include "daemon/base/memory.h"

#include <stdio.h>
#include <stdlib.h>

void *memory_check(void *pointer)
{
    if (!pointer) {
        fputs("cuffd: out of memory\n", stderr);
        abort();
    }
    return pointer;
}

void *memory_new(size_t size)
{
    return memory_check(calloc(1, size ? size : 1));
}

void *memory_grow(void *items, size_t *capacity, size_t count, size_t item_size)
{
    if (count <= *capacity)
        return items;
    *capacity = count + count / 2 + 16;
    return memory_check(reallocarray(items, *capacity, item_size));
}
