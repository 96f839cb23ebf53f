#include "proto/text/span.h"

#include <string.h>

static const char no_break_space[] = "\xC2\xA0";

struct span span_of(const char *text)
{
    return (struct span){text, strlen(text)};
}

bool span_equal(struct span a, struct span b)
{
    return a.size == b.size && memcmp(a.start, b.start, a.size) == 0;
}

bool span_take(struct span *span, const char *prefix)
{
    size_t size = 0;
    for (; prefix[size]; size++)
        if (size == span->size || span->start[size] != prefix[size])
            return false;
    span->start += size;
    span->size -= size;
    return true;
}

/* How many bytes the span's last character has, if that is a blank; else 0. */
static size_t trailing_blank(struct span span)
{
    if (span.size >= 2 && memcmp(span.start + span.size - 2, no_break_space, 2) == 0)
        return 2;
    return span.size && (span.start[span.size - 1] == ' ' || span.start[span.size - 1] == '\t');
}

struct span span_trim(struct span span)
{
    while (span_take(&span, " ") || span_take(&span, "\t") || span_take(&span, no_break_space))
        continue;
    for (size_t blank; (blank = trailing_blank(span)) > 0;)
        span.size -= blank;
    return span;
}

struct span span_split(struct span *rest, char separator)
{
    struct span first = *rest;
    const char *found = memchr(rest->start, separator, rest->size);
    if (!found) {
        *rest = (struct span){NULL, 0};
        return first;
    }
    first.size = (size_t)(found - first.start);
    *rest = (struct span){found + 1, rest->size - first.size - 1};
    return first;
}

static char lower_case(char c)
{
    return c >= 'A' && c <= 'Z' ? (char)(c - 'A' + 'a') : c;
}

static bool is_word_character(char c)
{
    c = lower_case(c);
    return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (unsigned char)c >= 0x80;
}

struct span span_next_word(struct span *rest)
{
    size_t from = 0;
    while (from < rest->size && !is_word_character(rest->start[from]))
        from++;
    size_t to = from;
    while (to < rest->size && is_word_character(rest->start[to]))
        to++;
    struct span word = {rest->start + from, to - from};
    *rest = (struct span){rest->start + to, rest->size - to};
    return word;
}

static bool equals_lower_case(struct span span, struct span word)
{
    if (span.size != word.size)
        return false;
    for (size_t i = 0; i < span.size; i++)
        if (lower_case(span.start[i]) != word.start[i])
            return false;
    return true;
}

bool span_is_one_of(struct span span, const char *words)
{
    for (struct span rest = span_of(words); rest.start;)
        if (equals_lower_case(span, span_split(&rest, ' ')))
            return true;
    return false;
}
