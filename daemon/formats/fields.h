/* Takes typed fields out of the JSON object of a request, strictly.
 *
 * Each function returns whether its field was there and good, and otherwise leaves the value alone.
 * A bad field is recorded in `problem`, by name, so a caller reads on and asks fields_finish()
 * once. Fields are used up as they are read, and any that is left over is an error: a misspelt
 * limit must not pass for a saved one. */
#pragma once

#include "daemon/formats/json_reader.h"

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
