#include "proto/text/writer.h"

#include "proto/text/utf8.h"

#include <string.h>

enum { EXCERPT_MAX = 32 };

struct writer writer_start(char *text, size_t capacity)
{
    text[0] = '\0';
    return (struct writer){.text = text, .capacity = capacity};
}

void writer_span(struct writer *writer, struct span span)
{
    if (writer->overflowed || span.size >= writer->capacity - writer->size) {
        writer->overflowed = true;
        return;
    }
    memcpy(writer->text + writer->size, span.start, span.size);
    writer->size += span.size;
    writer->text[writer->size] = '\0';
}

void writer_text(struct writer *writer, const char *text)
{
    writer_span(writer, span_of(text));
}

void writer_integer(struct writer *writer, int64_t value)
{
    writer_decimal(writer, value, 0);
}

void writer_decimal(struct writer *writer, int64_t value, int decimals)
{
    char digits[sizeof "-9.223372036854775808"];
    size_t at = sizeof digits;
    uint64_t left = value < 0 ? -(uint64_t)value : (uint64_t)value;
    for (int place = 0; left > 0 || place <= decimals; place++) {
        if (place == decimals && place > 0)
            digits[--at] = '.';
        digits[--at] = (char)('0' + left % 10);
        left /= 10;
    }
    if (value < 0)
        digits[--at] = '-';
    writer_span(writer, (struct span){digits + at, sizeof digits - at});
}

void writer_excerpt(struct writer *writer, struct span span)
{
    size_t size = utf8_fit(span.start, span.size, EXCERPT_MAX);
    char shown[EXCERPT_MAX];
    for (size_t i = 0; i < size; i++) {
        unsigned char byte = (unsigned char)span.start[i];
        shown[i] = (char)(byte < ' ' || byte == 0x7F ? ' ' : byte);
    }
    writer_text(writer, "\"");
    writer_span(writer, (struct span){shown, size});
    writer_text(writer, size < span.size ? "...\"" : "\"");
}
