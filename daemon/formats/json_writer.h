/* Writes JSON straight into a buffer. cJSON would build a tree first, print each number through
 * sprintf and sscanf, and pass broken UTF-8 on.
 *
 * Each `key` names the member of an object; it is NULL in an array and at the top. */
#pragma once

#include <stdint.h>

#include "daemon/base/buffer.h"
#include "proto/vital.h"

/* It starts as {0}, and its text is released with buffer_free(). */
struct json {
    struct buffer text;
};

void json_object(struct json *json, const char *key);
void json_object_end(struct json *json);
void json_array(struct json *json, const char *key);
void json_array_end(struct json *json);

/* Any bytes, as a string. What is not UTF-8 becomes U+FFFD. */
void json_bytes(struct json *json, const char *key, const char *bytes, size_t size);
void json_text(struct json *json, const char *key, const char *text);
void json_integer(struct json *json, const char *key, int64_t value);
void json_bool(struct json *json, const char *key, bool value);
void json_null(struct json *json, const char *key);
void json_time(struct json *json, const char *key, int64_t instant);

/* Rounded to at most `decimals` places, from 0 to 9. What is not finite becomes null. */
void json_number(struct json *json, const char *key, double value, int decimals);

/* A value held in the vital's steps, written in its unit. */
void json_vital(struct json *json, const char *key, enum vital vital, int value);

/* What is JSON already. */
void json_raw(struct json *json, const char *key, const char *value);

/* These write null for NULL, "" or 0. */
void json_text_or_null(struct json *json, const char *key, const char *text);
void json_id_or_null(struct json *json, const char *key, int64_t id);
void json_time_or_null(struct json *json, const char *key, int64_t instant);
