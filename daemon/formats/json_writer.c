#include "daemon/formats/json_writer.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "proto/civil.h"

static void string_add(struct buffer *text, const char *bytes, size_t size)
{
    const char *end = bytes + size, *plain = bytes;
    buffer_add(text, "\"", 1);
    while (bytes < end) {
        unsigned char byte = (unsigned char)*bytes;
        size_t step = byte < 0x80 ? 1 : utf8_character_size(bytes, (size_t)(end - bytes));
        if (step && byte >= ' ' && byte != '"' && byte != '\\') {
            bytes += step;
            continue;
        }
        buffer_add(text, plain, (size_t)(bytes - plain));
        if (step && byte >= ' ')
            buffer_printf(text, "\\%c", byte);
        else
            buffer_printf(text, "\\u%04x", step ? byte : 0xfffd);
        plain = ++bytes;
    }
    buffer_add(text, plain, (size_t)(end - plain));
    buffer_add(text, "\"", 1);
}

static void value_start(struct json *json, const char *key)
{
    struct buffer *text = &json->text;
    if (text->size && text->data[text->size - 1] != '{' && text->data[text->size - 1] != '[')
        buffer_add(text, ",", 1);
    if (!key)
        return;
    string_add(text, key, strlen(key));
    buffer_add(text, ":", 1);
}

void json_raw(struct json *json, const char *key, const char *value)
{
    value_start(json, key);
    buffer_add_text(&json->text, value);
}

void json_object(struct json *json, const char *key)
{
    json_raw(json, key, "{");
}

void json_object_end(struct json *json)
{
    buffer_add(&json->text, "}", 1);
}

void json_array(struct json *json, const char *key)
{
    json_raw(json, key, "[");
}

void json_array_end(struct json *json)
{
    buffer_add(&json->text, "]", 1);
}

void json_bytes(struct json *json, const char *key, const char *bytes, size_t size)
{
    value_start(json, key);
    string_add(&json->text, size ? bytes : "", size);
}

void json_text(struct json *json, const char *key, const char *text)
{
    json_bytes(json, key, text, strlen(text));
}

/* Writes value / 10^decimals with no trailing zeros. Several times quicker than printf. */
static void fixed_point_write(struct json *json, const char *key, int64_t value, int decimals)
{
    char digits[32], *at = digits + sizeof digits;
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    for (; decimals && rest % 10 == 0; decimals--)
        rest /= 10;
    *--at = '\0';
    for (int place = 0; rest || place <= decimals; place++, rest /= 10) {
        if (place && place == decimals)
            *--at = '.';
        *--at = (char)('0' + rest % 10);
    }
    if (value < 0)
        *--at = '-';
    json_raw(json, key, at);
}

void json_integer(struct json *json, const char *key, int64_t value)
{
    fixed_point_write(json, key, value, 0);
}

void json_number(struct json *json, const char *key, double value, int decimals)
{
    static const double scales[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
    assert(decimals >= 0 && (size_t)decimals < COUNT_OF(scales));
    double scaled = value * scales[decimals];
    if (fabs(scaled) < 1e18)
        fixed_point_write(json, key, llround(scaled), decimals);
    else
        json_null(json, key);
}

void json_vital(struct json *json, const char *key, enum vital vital, int value)
{
    fixed_point_write(json, key, value, vital_steps(vital) == 10);
}

void json_bool(struct json *json, const char *key, bool value)
{
    json_raw(json, key, value ? "true" : "false");
}

void json_null(struct json *json, const char *key)
{
    json_raw(json, key, "null");
}

void json_time(struct json *json, const char *key, int64_t instant)
{
    char text[RFC3339_SIZE];
    json_text(json, key, rfc3339_format(text, instant));
}

void json_text_or_null(struct json *json, const char *key, const char *text)
{
    if (text && *text)
        json_text(json, key, text);
    else
        json_null(json, key);
}

void json_id_or_null(struct json *json, const char *key, int64_t id)
{
    if (id)
        json_integer(json, key, id);
    else
        json_null(json, key);
}

void json_time_or_null(struct json *json, const char *key, int64_t instant)
{
    if (instant)
        json_time(json, key, instant);
    else
        json_null(json, key);
}
