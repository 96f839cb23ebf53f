#include "proto/text/encoding.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "proto/text/utf8.h"

enum encoding { UTF8, UTF16_LITTLE, UTF16_BIG, WINDOWS_1252 };
enum { REPLACEMENT = 0xFFFD, BYTE_ORDER_MARK = 0xFEFF, DOS_END_OF_FILE = 0x1A, INVALID = -1 };

/* The bytes still to be read. */
struct source {
    const uint8_t *at, *end;
};

static bool is_surrogate(int32_t point)
{
    return point >= 0xD800 && point <= 0xDFFF;
}

static int32_t utf8_next(struct source *source)
{
    int32_t point;
    size_t size = utf8_read((const char *)source->at, (size_t)(source->end - source->at), &point);
    source->at += size ? size : 1;
    return size ? point : INVALID;
}

static int32_t utf16_unit(struct source *source, bool big)
{
    if (source->end - source->at < 2) {
        source->at = source->end;
        return INVALID;
    }
    source->at += 2;
    return source->at[big ? -2 : -1] << 8 | source->at[big ? -1 : -2];
}

static int32_t utf16_next(struct source *source, bool big)
{
    int32_t high = utf16_unit(source, big);
    if (!is_surrogate(high))
        return high;
    struct source after = *source;
    int32_t low = utf16_unit(&after, big);
    if (high >= 0xDC00 || low < 0xDC00 || low > 0xDFFF)
        return INVALID;
    *source = after;
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

static int32_t windows_1252_next(struct source *source)
{
    /* Only 0x80 to 0x9F differ from Unicode's first 256 points. */
    static const uint16_t differing[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    uint8_t byte = *source->at++;
    return byte >= 0x80 && byte < 0xA0 ? differing[byte - 0x80] : byte;
}

static int32_t source_next(struct source *source, enum encoding encoding)
{
    if (encoding == UTF8)
        return utf8_next(source);
    if (encoding == WINDOWS_1252)
        return windows_1252_next(source);
    return utf16_next(source, encoding == UTF16_BIG);
}

static bool starts_with(const uint8_t *bytes, size_t size, const char *mark, size_t mark_size)
{
    return size >= mark_size && memcmp(bytes, mark, mark_size) == 0;
}

/* Files that people mistake for text, known by their first bytes. */
static const char *foreign_format(const uint8_t *bytes, size_t size)
{
    if (starts_with(bytes, size, "PK\3\4", 4) || starts_with(bytes, size, "\xD0\xCF\x11\xE0", 4))
        return "it is a workbook or an archive: save it as CSV";
    if (starts_with(bytes, size, "\x1F\x8B", 2))
        return "it is compressed: unpack it first";
    if (starts_with(bytes, size, "%PDF-", 5))
        return "it is a PDF document, not text";
    if (starts_with(bytes, size, "\xFF\xFE\0\0", 4) || starts_with(bytes, size, "\0\0\xFE\xFF", 4))
        return "it is in UTF-32: save it as UTF-8";
    return NULL;
}

static enum encoding encoding_detect(const uint8_t *bytes, size_t size)
{
    if (starts_with(bytes, size, "\xEF\xBB\xBF", 3))
        return UTF8;
    if (starts_with(bytes, size, "\xFF\xFE", 2))
        return UTF16_LITTLE;
    if (starts_with(bytes, size, "\xFE\xFF", 2))
        return UTF16_BIG;
    /* In any language, digits and separators leave many zeros on one side of UTF-16's pairs. */
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += bytes[i] == 0;
    if (zeros[1] > size / 8 + 4 * zeros[0])
        return UTF16_LITTLE;
    if (zeros[0] > size / 8 + 4 * zeros[1])
        return UTF16_BIG;
    return utf8_valid((const char *)bytes, size) ? UTF8 : WINDOWS_1252;
}

const char *text_decode(const void *bytes, size_t size, char *text, size_t *length)
{
    text[0] = '\0';
    *length = 0;
    const char *problem = foreign_format(bytes, size);
    if (problem)
        return problem;

    enum encoding encoding = encoding_detect(bytes, size);
    struct source source = {bytes, (const uint8_t *)bytes + size};
    char *out = text;
    for (int32_t previous = 0, point; source.at < source.end; previous = point) {
        point = source_next(&source, encoding);
        if (point == 0) {
            text[0] = '\0';
            return "it holds NUL bytes, so it is not a text file";
        }
        /* Marks also turn up in the middle, where files were joined. */
        if (point == BYTE_ORDER_MARK || (point == '\n' && previous == '\r') ||
            (point == DOS_END_OF_FILE && source.at == source.end))
            continue;
        if (point == '\r')
            *out++ = '\n';
        else
            out = utf8_write(out, point == INVALID ? REPLACEMENT : point);
    }
    *out = '\0';
    *length = (size_t)(out - text);
    return NULL;
}
