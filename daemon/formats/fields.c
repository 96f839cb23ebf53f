#include "daemon/formats/fields.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/list.h"
#include "daemon/base/text.h"
#include "daemon/base/zone.h"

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
    return text_take(fields, name, text, room, false);
}

bool fields_note(struct fields *fields, const char *name, char note[NOTE_MAX + 1])
{
    return text_take(fields, name, note, NOTE_MAX + 1, true);
}

bool fields_integer(struct fields *fields, const char *name, int64_t least, int64_t most,
                    int64_t *value)
{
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
