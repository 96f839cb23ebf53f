/* Reads JSON with cJSON, less leniently than cJSON does. Left alone it cuts a string short at an
 * escaped NUL, so that two record numbers could become one, and takes broken UTF-8 and trailing
 * rubbish. It also writes a global on each parse, so only the event loop's thread may parse. */
#pragma once

#include <cjson/cJSON.h>
#include <stdint.h>

#include "daemon/base/problem.h"
#include "daemon/ward/readings.h"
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

/* Takes typed fields out of the JSON object of a request, strictly.
 *
 * Each function returns whether its field was there and good, and otherwise leaves the value alone.
 * A bad field is recorded in `problem`, by name, so a caller reads on and asks fields_finish()
 * once. Fields are used up as they are read, and any that is left over is an error: a misspelt
 * limit must not pass for a saved one. */

struct fields {
    cJSON *object;
    struct problem *problem;
};

/* Fails, naming it, unless the field is there and not null. */
bool fields_require(struct fields *fields, const char *name);

/* One line of text, without the spaces around it. Null is "". */
bool fields_text(struct fields *fields, const char *name, char *text, size_t room);
#define FIELDS_TEXT(fields, name, array) fields_text(fields, name, array, sizeof(array))

/* The same, but it may have several lines. */
bool fields_note(struct fields *fields, const char *name, char note[NOTE_MAX + 1]);

bool fields_integer(struct fields *fields, const char *name, int64_t least, int64_t most,
                    int64_t *value);
bool fields_bool(struct fields *fields, const char *name, bool *value);

/* The value's position among `count` words, of which some may be NULL. */
bool fields_choice(struct fields *fields, const char *name, const char *const *words, size_t count,
                   int *choice);

/* As json_to_time(). Without a zone it is in the station's, and the one nearer to `now`. */
bool fields_time(struct fields *fields, const char *name, int64_t now, int64_t *time);

/* Takes the field only if it is null. To the four functions above, null means "not given". */
bool fields_null(struct fields *fields, const char *name);

/* Takes a field of any type, or returns NULL. The caller deletes it. */
cJSON *fields_take(struct fields *fields, const char *name);

/* False if any field was bad, unknown or given twice. */
bool fields_finish(struct fields *fields);
