#include "daemon/formats/json_reader.h"

#include <assert.h>
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/text.h"
#include "daemon/base/zone.h"
#include "proto/civil.h"

#define MILLISECONDS_FROM 1e11
#define END_OF_9999 253402300800000.0

static bool is_space(char c)
{
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

struct span json_trim(struct span text)
{
    if (text.size >= 3 && memcmp(text.start, "\xef\xbb\xbf", 3) == 0)
        text.start += 3, text.size -= 3;
    while (text.size && is_space(*text.start))
        text.start++, text.size--;
    while (text.size && is_space(text.start[text.size - 1]))
        text.size--;
    return text;
}

/* Follows strings and brackets through a text, a byte at a time. */
struct scan {
    bool quoted, escaped;
    long depth;
};

/* Most bytes mean nothing to a scan. Returns the place of the first from `at` on that may. */
static size_t scan_skip(const struct scan *scan, struct span text, size_t at)
{
    static const bool marks[256] = {['"'] = true, ['\\'] = true, [','] = true, ['['] = true,
                                    [']'] = true, ['{'] = true,  ['}'] = true};
    const unsigned char *bytes = (const unsigned char *)text.start;
    while (!scan->escaped && at < text.size && bytes[at] >= ' ' && !marks[bytes[at]])
        at++;
    return at;
}

static void scan_step(struct scan *scan, char c)
{
    if (scan->escaped)
        scan->escaped = false;
    else if (c == '"')
        scan->quoted = !scan->quoted;
    else if (scan->quoted)
        scan->escaped = c == '\\';
    else
        scan->depth += (c == '[' || c == '{') - (c == ']' || c == '}');
}

static const char *unicode_escape_fault(const char *digits, size_t size)
{
    for (size_t i = 0; i < 4; i++)
        if (i >= size || !isxdigit((unsigned char)digits[i]))
            return "it holds a broken \\u escape";
    return memcmp(digits, "0000", 4) == 0 ? "it holds a NUL" : NULL;
}

static const char *fault_unseen_by_cjson(struct span text)
{
    if (!utf8_valid(text.start, text.size))
        return "it is not valid UTF-8";
    struct scan scan = {0};
    const char *fault = NULL;
    for (size_t i = 0; i < text.size && !fault; i = scan_skip(&scan, text, i + 1)) {
        char c = text.start[i];
        if ((unsigned char)c < ' ' && (scan.quoted || !is_space(c)))
            return c ? "it holds a control character" : "it holds a NUL";
        if (scan.escaped && c == 'u')
            fault = unicode_escape_fault(text.start + i + 1, text.size - i - 1);
        scan_step(&scan, c);
        if (scan.depth > JSON_DEPTH_MAX)
            return "it is nested more than 16 deep";
    }
    return fault;
}

cJSON *json_parse(struct span text, struct problem *problem)
{
    text = json_trim(text);
    const char *fault = text.size ? fault_unseen_by_cjson(text) : "it is empty";
    if (fault) {
        problem_set(problem, PROBLEM_MALFORMED, "The JSON cannot be read: %s", fault);
        return NULL;
    }
    const char *end = text.start;
    cJSON *value = cJSON_ParseWithLengthOpts(text.start, text.size, &end, false);
    if (value && end == text.start + text.size)
        return value;
    cJSON_Delete(value);
    problem_set(problem, PROBLEM_MALFORMED,
                "The JSON cannot be read: it is malformed near byte %td", end - text.start + 1);
    return NULL;
}

size_t json_nest_size(struct span text)
{
    struct scan scan = {0};
    for (size_t i = 0; i < text.size; i = scan_skip(&scan, text, i + 1)) {
        scan_step(&scan, text.start[i]);
        if (!scan.depth)
            return i + 1;
    }
    return 0;
}

size_t json_split_array(struct span text, struct span *elements, size_t room)
{
    struct scan scan = {0};
    size_t count = 0, start = 1;
    for (size_t i = 0; i < text.size; i = scan_skip(&scan, text, i + 1)) {
        scan_step(&scan, text.start[i]);
        if (scan.quoted || (scan.depth && (scan.depth > 1 || text.start[i] != ',')))
            continue;
        struct span element = json_trim((struct span){text.start + start, i - start});
        if (count < room)
            elements[count] = element;
        count += count || scan.depth || element.size;
        start = i + 1;
        if (!scan.depth)
            break;
    }
    if (!scan.depth && start == text.size)
        return count;
    if (count < room)
        elements[count] = json_trim((struct span){text.start + start, text.size - start});
    return count + 1;
}

bool json_to_number(const cJSON *item, double *number)
{
    if (cJSON_IsString(item))
        return text_to_number(item->valuestring, number);
    if (!cJSON_IsNumber(item))
        return false;
    *number = item->valuedouble;
    return isfinite(*number);
}

enum sent_time json_to_time(const cJSON *item, int64_t *time)
{
    double number;
    bool zoned;
    if (!item || cJSON_IsNull(item))
        return SENT_TIME_NONE;
    if (json_to_number(item, &number)) {
        number *= number < MILLISECONDS_FROM ? 1000 : 1;
        if (number < 0 || number >= END_OF_9999)
            return SENT_TIME_UNREADABLE;
        *time = llround(number);
        return SENT_TIME_INSTANT;
    }
    if (!cJSON_IsString(item) || !rfc3339_parse(item->valuestring, time, &zoned))
        return SENT_TIME_UNREADABLE;
    return zoned ? SENT_TIME_INSTANT : SENT_TIME_LOCAL;
}

cJSON *fields_take(struct fields *fields, const char *name)
{
    return cJSON_DetachItemFromObjectCaseSensitive(fields->object, name);
}

bool fields_require(struct fields *fields, const char *name)
{
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(fields->object, name);
    return (item && !cJSON_IsNull(item)) ||
           problem_set(fields->problem, PROBLEM_INVALID, "%s is required", name);
}

bool fields_null(struct fields *fields, const char *name)
{
    if (!cJSON_IsNull(cJSON_GetObjectItemCaseSensitive(fields->object, name)))
        return false;
    cJSON_Delete(fields_take(fields, name));
    return true;
}

static cJSON *take_unless_null(struct fields *fields, const char *name)
{
    return fields_null(fields, name) ? NULL : fields_take(fields, name);
}

/* Ends the reading of a field: deletes it, and if it is not `good`, says what it must be. */
static bool field_settle(struct fields *fields, cJSON *item, bool good, const char *wanted)
{
    if (item && !good)
        problem_set(fields->problem, PROBLEM_INVALID, "%s must be %s", item->string, wanted);
    cJSON_Delete(item);
    return good;
}

static char *spaces_trim(char *text)
{
    text += strspn(text, " ");
    for (size_t size = strlen(text); size && text[size - 1] == ' ';)
        text[--size] = '\0';
    return text;
}

static bool text_take(struct fields *fields, const char *name, char *text, size_t room, bool lines)
{
    if (fields_null(fields, name)) {
        *text = '\0';
        return true;
    }
    cJSON *item = fields_take(fields, name);
    const char *value = cJSON_IsString(item) ? spaces_trim(item->valuestring) : NULL;
    bool good = value && strlen(value) < room && (lines || !text_has_control(value));
    if (good)
        text_copy(text, room, value);
    char wanted[64];
    snprintf(wanted, sizeof wanted, "%stext of at most %zu bytes", lines ? "" : "one line of ",
             room - 1);
    return field_settle(fields, item, good, wanted);
}

bool fields_text(struct fields *fields, const char *name, char *text, size_t room)
{
    assert(room > 0); /* for the end of the text */
    return text_take(fields, name, text, room, false);
}

bool fields_note(struct fields *fields, const char *name, char note[NOTE_MAX + 1])
{
    return text_take(fields, name, note, NOTE_MAX + 1, true);
}

bool fields_integer(struct fields *fields, const char *name, int64_t least, int64_t most,
                    int64_t *value)
{
    assert(least <= most);
    cJSON *item = take_unless_null(fields, name);
    double number = cJSON_GetNumberValue(item);
    bool good = number >= (double)least && number <= (double)most && number == floor(number) &&
                fabs(number) < 0x1p53;
    if (good)
        *value = (int64_t)number;
    char wanted[80];
    snprintf(wanted, sizeof wanted,
             most == INT64_MAX ? "a whole number from %ld up" : "a whole number from %ld to %ld",
             least, most);
    return field_settle(fields, item, good, wanted);
}

bool fields_bool(struct fields *fields, const char *name, bool *value)
{
    cJSON *item = take_unless_null(fields, name);
    if (cJSON_IsBool(item))
        *value = cJSON_IsTrue(item);
    return field_settle(fields, item, cJSON_IsBool(item), "true or false");
}

bool fields_choice(struct fields *fields, const char *name, const char *const *words, size_t count,
                   int *choice)
{
    cJSON *item = take_unless_null(fields, name);
    int found = cJSON_IsString(item) ? text_find(item->valuestring, words, count) : -1;
    if (found >= 0)
        *choice = found;
    struct buffer wanted = {0};
    buffer_add_text(&wanted, "one of ");
    list_write(&wanted, words, count);
    field_settle(fields, item, found >= 0, wanted.data);
    buffer_free(&wanted);
    return found >= 0;
}

bool fields_time(struct fields *fields, const char *name, int64_t now, int64_t *time)
{
    cJSON *item = take_unless_null(fields, name);
    int64_t given;
    enum sent_time kind = json_to_time(item, &given);
    bool good = kind == SENT_TIME_INSTANT || kind == SENT_TIME_LOCAL;
    if (good)
        *time = kind == SENT_TIME_LOCAL ? zone_from_local(given, now) : given;
    return field_settle(fields, item, good, "a time such as 2026-03-01T08:15:00Z");
}

bool fields_finish(struct fields *fields)
{
    if (fields->object && fields->object->child)
        problem_set(fields->problem, PROBLEM_INVALID,
                    "%.64s is not a field of this request, or is given twice",
                    fields->object->child->string);
    return !fields->problem->kind;
}
