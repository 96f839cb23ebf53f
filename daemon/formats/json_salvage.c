#include "daemon/formats/json_salvage.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/text.h"

/* A text on its way to being JSON. No space is written between tokens. */
struct repair {
    struct span rest;
    struct buffer out;
    char open[JSON_DEPTH_MAX]; /* the brackets that are not yet closed */
    int depth;
};

static bool is_among(char c, const char *set)
{
    return c && strchr(set, c);
}

static void span_skip(struct span *span, size_t size)
{
    span->start += size;
    span->size -= size;
}

static void repair_copy(struct repair *repair, size_t size)
{
    buffer_add(&repair->out, repair->rest.start, size);
    span_skip(&repair->rest, size);
}

static bool repair_follows(const struct repair *repair, const char *set)
{
    return repair->out.size && is_among(repair->out.data[repair->out.size - 1], set);
}

/* The number in the \u escape at `at`, or 0. */
static long escaped_unit(struct span text, size_t at)
{
    char digits[5] = {0};
    if (text.size < at + 6 || memcmp(text.start + at, "\\u", 2) != 0)
        return 0;
    memcpy(digits, text.start + at + 2, 4);
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtol(digits, NULL, 16) : 0;
}

/* The length of the character or escape that a string's `text` starts with, or 0 for a bad one. */
static size_t character_size(struct span text)
{
    if (*text.start != '\\')
        return (unsigned char)*text.start < ' ' ? 0 : utf8_character_size(text.start, text.size);
    if (text.size > 1 && is_among(text.start[1], "\"\\/bfnrt"))
        return 2;
    long unit = escaped_unit(text, 0);
    if (unit >= 0xD800 && unit <= 0xDFFF)
        return unit < 0xDC00 && escaped_unit(text, 6) >> 10 == 0xDC00 >> 10 ? 12 : 0;
    return unit ? 6 : 0;
}

/* Writes `text` as a string, up to its end or its first quote, and leaves it there. */
static void string_write(struct buffer *out, struct span *text)
{
    buffer_add_text(out, "\"");
    while (text->size && *text->start != '"') {
        size_t size = character_size(*text);
        if (size)
            buffer_add(out, text->start, size);
        else
            buffer_printf(out, DAMAGE_MARK "%02X", (unsigned char)*text->start);
        span_skip(text, size ? size : 1);
    }
    buffer_add_text(out, "\"");
}

static bool string_repair(struct repair *repair)
{
    span_skip(&repair->rest, 1);
    string_write(&repair->out, &repair->rest);
    return span_take(&repair->rest, "\"");
}

static void word_write(struct buffer *out, struct span word)
{
    char text[40] = "";
    double number;
    if (word.size < sizeof text && !memchr(word.start, '\0', word.size))
        memcpy(text, word.start, word.size);
    if (span_is_one_of(word, "null none"))
        buffer_add_text(out, "null");
    else if (span_is_one_of(word, "true false"))
        buffer_add_text(out, tolower(*text) == 't' ? "true" : "false");
    else if (is_among(*text, "-0123456789") && text_to_number(text, &number))
        buffer_add_text(out, text);
    else
        string_write(out, &word);
}

/* In an object a bare value runs up to the next key, so that 37,5 is not taken for 37. It must not
 * swallow a key without quotes, which might be the one that names the patient. */
static bool word_repair(struct repair *repair)
{
    bool in_array = repair->depth && repair->open[repair->depth - 1] == '[';
    if (!in_array && !repair_follows(repair, ":"))
        return false;
    struct span word = {repair->rest.start, 0};
    for (bool comma = false; word.size < repair->rest.size; word.size++) {
        char c = word.start[word.size];
        if (is_among(c, in_array ? "\"[]{}," : "\"[]{}"))
            break;
        if (comma && c == ':')
            return false;
        comma |= c == ',';
    }
    while (word.size > 1 && is_among(word.start[word.size - 1], ", \t\r\n"))
        word.size--;
    span_skip(&repair->rest, word.size);
    word_write(&repair->out, word);
    return true;
}

static bool opening_repair(struct repair *repair)
{
    if (repair->depth < JSON_DEPTH_MAX) {
        repair->open[repair->depth++] = *repair->rest.start;
        repair_copy(repair, 1);
        return true;
    }
    size_t size = json_nest_size(repair->rest);
    span_skip(&repair->rest, size);
    buffer_add_text(&repair->out, "\"" DAMAGE_MARK "\"");
    return size > 0;
}

/* A comma or a closing bracket. An array's elements keep their positions. */
static bool ending_repair(struct repair *repair)
{
    if (!repair->depth)
        return false;
    bool comma = *repair->rest.start == ',', in_array = repair->open[repair->depth - 1] == '[';
    if (repair_follows(repair, comma && in_array ? "[," : ":"))
        buffer_add_text(&repair->out, "null");
    else if (repair_follows(repair, ","))
        buffer_truncate(&repair->out, repair->out.size - 1);
    repair->depth -= !comma;
    repair_copy(repair, 1);
    return true;
}

static bool token_repair(struct repair *repair)
{
    char c = *repair->rest.start;
    if (is_among(c, " \t\r\n"))
        span_skip(&repair->rest, 1);
    else if (c == ':' && repair_follows(repair, "\""))
        repair_copy(repair, 1);
    else if (c == '"')
        return string_repair(repair);
    else if (is_among(c, "[{"))
        return opening_repair(repair);
    else
        return is_among(c, ",]}") ? ending_repair(repair) : word_repair(repair);
    return true;
}

cJSON *json_salvage(struct span text, struct problem *problem)
{
    struct problem first = {0};
    cJSON *value = json_parse(text, &first);
    if (value)
        return value;
    struct repair repair = {.rest = json_trim(text)};
    bool sound = repair.rest.size > 0;
    while (sound && repair.rest.size)
        sound = token_repair(&repair);
    if (sound)
        value = json_parse((struct span){repair.out.data, repair.out.size}, &first);
    buffer_free(&repair.out);
    if (!value)
        problem_set(problem, first.kind, "%s", first.detail);
    return value;
}

bool json_spells(const cJSON *item, const char *words)
{
    if (!cJSON_IsString(item))
        return false;
    char letters[32];
    size_t size = 0;
    for (struct span rest = span_of(item->valuestring), word;
         (word = span_next_word(&rest)).size;) {
        if (size + word.size > sizeof letters)
            return false;
        memcpy(letters + size, word.start, word.size);
        size += word.size;
    }
    return size && span_is_one_of((struct span){letters, size}, words);
}

bool json_is_placeholder(const cJSON *item)
{
    if (!cJSON_IsString(item))
        return cJSON_IsNull(item);
    struct span text = span_of(item->valuestring);
    return !span_next_word(&text).size ||
           json_spells(item, "na nan inf infinity none null nil undefined unknown unavailable "
                             "missing empty nodata novalue notavailable notapplicable notmeasured "
                             "– –– ––– — —— ———");
}
