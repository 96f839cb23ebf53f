#include "daemon/base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool is_continuation(char byte)
{
    return (byte & 0xc0) == 0x80;
}

size_t utf8_character_size(const char *bytes, size_t size)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = (unsigned char)bytes[0];
    if (lead < 0x80)
        return 1;
    size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc0 || lead > 0xf4 || length > size)
        return 0;
    uint32_t code = lead & (0x7fu >> length);
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(bytes[i]))
            return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < least[length] || code > 0x10ffff || surrogate ? 0 : length;
}

bool utf8_valid(const char *bytes, size_t size)
{
    for (size_t at = 0, step; at < size; at += step) {
        step = utf8_character_size(bytes + at, size - at);
        if (!step)
            return false;
    }
    return true;
}

void text_copy(char *to, size_t room, const char *from)
{
    if (!from)
        from = "";
    size_t size = strnlen(from, room - 1);
    while (size && from[size] && is_continuation(from[size]))
        size--;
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
    /* strtod alone would also take "nan", "inf" and hexadecimal. */
    if (text[strspn(text, "0123456789+-.eE ")])
        return false;
    char *end;
    *value = strtod(text, &end);
    return end != text && !end[strspn(end, " ")] && isfinite(*value);
}
