#include "daemon/base/text.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "proto/text/number.h"

void text_copy(char *to, size_t room, const char *from)
{
    if (!from)
        from = "";
    assert(room > 0);
    size_t size = utf8_fit(from, strnlen(from, room), room - 1);
    memmove(to, from, size);
    to[size] = '\0';
}

bool text_equal(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

bool text_starts(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool text_has_control(const char *text)
{
    for (; *text; text++)
        if ((unsigned char)*text < ' ' || *text == 0x7f)
            return true;
    return false;
}

int text_find(const char *text, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (words[i] && text_equal(text, words[i]))
            return (int)i;
    return -1;
}

bool text_to_integer(const char *text, int64_t *value)
{
    const char *digits = text + (*text == '-');
    size_t count = strspn(digits, "0123456789");
    if (count == 0 || count > 18 || digits[count])
        return false;
    *value = strtoll(text, NULL, 10);
    return true;
}

bool text_to_number(const char *text, double *value)
{
    /* With no column to show what "1,024" means, a comma is refused. */
    return !text[strspn(text, "0123456789+-.eE ")] && number_parse(span_of(text), value);
}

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
