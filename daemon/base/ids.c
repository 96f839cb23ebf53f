#include "daemon/base/ids.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"

void ids_add(struct ids *ids, int64_t id)
{
    size_t low = 0, high = ids->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (ids->at[middle] < id)
            low = middle + 1;
        else
            high = middle;
    }
    if (low < ids->count && ids->at[low] == id)
        return;
    ids->at = memory_grow(ids->at, &ids->capacity, ids->count + 1, sizeof id);
    memmove(ids->at + low + 1, ids->at + low, (ids->count++ - low) * sizeof id);
    ids->at[low] = id;
}

bool ids_have(const struct ids *ids, int64_t id)
{
    for (size_t i = 0; i < ids->count; i++)
        if (ids->at[i] == id)
            return true;
    return false;
}

void ids_free(struct ids *ids)
{
    free(ids->at);
    *ids = (struct ids){0};
}
