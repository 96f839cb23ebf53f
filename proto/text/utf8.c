#include "proto/text/utf8.h"

static bool is_continuation(char byte)
{
    return (byte & 0xC0) == 0x80;
}

size_t utf8_read(const char *bytes, size_t size, int32_t *point)
{
    static const int32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    int32_t lead = *point = (uint8_t)bytes[0];
    if (lead < 0x80)
        return 1;
    size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead > 0xF4 || length > size)
        return 0;
    int32_t code = lead & (0x7F >> length);
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(bytes[i]))
            return 0;
        code = code << 6 | (bytes[i] & 0x3F);
    }
    *point = code;
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < least[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

size_t utf8_character_size(const char *bytes, size_t size)
{
    return utf8_read(bytes, size, &(int32_t){0});
}

bool utf8_valid(const char *bytes, size_t size)
{
    for (size_t at = 0, step; at < size; at += step) {
        step = (uint8_t)bytes[at] < 0x80 ? 1 : utf8_character_size(bytes + at, size - at);
        if (!step)
            return false;
    }
    return true;
}

size_t utf8_fit(const char *bytes, size_t size, size_t room)
{
    if (size <= room)
        return size;
    while (room > 0 && is_continuation(bytes[room]))
        room--;
    return room;
}

char *utf8_write(char *out, int32_t point)
{
    static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    int more = (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
    *out++ = (char)(leads[more] | point >> 6 * more);
    while (more-- > 0)
        *out++ = (char)(0x80 | (point >> 6 * more & 0x3F));
    return out;
}
