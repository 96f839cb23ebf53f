/* Reads JSON with cJSON, less leniently than cJSON does. Left alone it cuts a string short at an
 * escaped NUL, so that two record numbers could become one, and takes broken UTF-8 and trailing
 * rubbish. It also writes a global on each parse, so only the event loop's thread may parse. */
#pragma once

#include <cjson/cJSON.h>
#include <stdint.h>

#include "daemon/base/problem.h"
#include "daemon/ward/reading.h"
#include "proto/text/span.h"

enum { JSON_DEPTH_MAX = 16 };

/* Without a byte-order mark, and without the space around it. */
struct span json_trim(struct span text);

/* One whole value, to be released with cJSON_Delete(); or NULL and why. */
cJSON *json_parse(struct span text, struct problem *problem);

/* The length of the array or object that `text` starts with, or 0 if it never closes. */
size_t json_nest_size(struct span text);

/* Splits an array without judging its elements, so that one bad element spoils no other. Fills in
 * up to `room` of them, and returns how many there are. From where its brackets stop matching, the
 * rest is one element. */
size_t json_split_array(struct span text, struct span *elements, size_t room);

/* A finite number, or a string that holds one. False for anything else, and for NULL. */
bool json_to_number(const cJSON *item, double *number);

/* RFC 3339, or Unix seconds, or from 10^11 on milliseconds. Null is SENT_TIME_NONE. */
enum sent_time json_to_time(const cJSON *item, int64_t *time);
