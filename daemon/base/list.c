#include "daemon/base/list.h"

#include <string.h>

bool list_next(const char **rest, struct span *item)
{
    item->start = *rest + strspn(*rest, ", \t");
    item->size = strcspn(item->start, ",");
    *rest = item->start + item->size;
    while (item->size && strchr(" \t", item->start[item->size - 1]))
        item->size--;
    return item->size;
}

void list_write(struct buffer *out, const char *const *words, size_t count)
{
    for (size_t i = 0, start = out->size; i < count; i++)
        if (words[i])
            buffer_printf(out, "%s%s", out->size > start ? ", " : "", words[i]);
}
