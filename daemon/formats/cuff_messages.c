#include "daemon/formats/cuff_messages.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/formats/fields.h"

#define AGE_MAX (3653 * DAY_MS)

/* The vitals come first, under their own numbers. */
enum field {
    FIELD_ID = VITAL_COUNT,
    FIELD_RECEIPT,
    FIELD_TIME,
    FIELD_AGE,
    FIELD_UNIT,
    FIELD_FLAGS,
    FIELD_MRN,
    FIELD_ERROR,
    FIELD_COUNT
};

static const struct {
    const char *key;
    int field;
} keys[] = {
    {"id", FIELD_ID},           {"time", FIELD_TIME},     {"sys", VITAL_SYS},
    {"dia", VITAL_DIA},         {"map", VITAL_MAP},       {"pulse", VITAL_PULSE},
    {"spo2", VITAL_SPO2},       {"temp", VITAL_TEMP},     {"resp", VITAL_RESP},
    {"receipt", FIELD_RECEIPT}, {"age_ms", FIELD_AGE},    {"unit", FIELD_UNIT},
    {"flags", FIELD_FLAGS},     {"mrn", FIELD_MRN},       {"error", FIELD_ERROR},
    {"systolic", VITAL_SYS},    {"diastolic", VITAL_DIA}, {"heart_rate", VITAL_PULSE},
    {"hr", VITAL_PULSE},        {"bpm", VITAL_PULSE},     {"timestamp", FIELD_TIME},
    {"ts", FIELD_TIME},
};

void sent_reading_fail(struct sent_reading *sent, const char *format, ...)
{
    if (*sent->fault)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sent->fault, sizeof sent->fault, format, arguments);
    va_end(arguments);
}

static int field_of(const char *key)
{
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (strcasecmp(key, keys[i].key) == 0)
            return keys[i].field;
    return -1;
}

static bool items_agree(const cJSON *a, const cJSON *b)
{
    double x, y;
    if (json_to_number(a, &x) && json_to_number(b, &y))
        return x == y;
    /* A bridge may fill in `hr` and leave `pulse` null. */
    if (strcasecmp(a->string, b->string) != 0 && (cJSON_IsNull(a) || cJSON_IsNull(b)))
        return true;
    return cJSON_Compare(a, b, true);
}

/* Sorts the members by field. Those that are null or unknown are left out. */
static void items_sort(const cJSON *object, const cJSON *items[FIELD_COUNT],
                       struct sent_reading *sent)
{
    for (const cJSON *item = object->child; item; item = item->next) {
        int field = field_of(item->string);
        if (field < 0)
            continue;
        if (items[field] && !items_agree(items[field], item))
            sent_reading_fail(sent, "%s is given twice, with different values", item->string);
        if (!items[field] || cJSON_IsNull(items[field]))
            items[field] = item;
    }
    for (int field = 0; field < FIELD_COUNT; field++)
        if (cJSON_IsNull(items[field]))
            items[field] = NULL;
}

/* Text, or a whole number that a double holds exactly. */
static void label_read(const cJSON *item, char *label, size_t room, struct sent_reading *sent)
{
    double number = cJSON_GetNumberValue(item);
    if (cJSON_IsString(item) && strlen(item->valuestring) < room)
        text_copy(label, room, item->valuestring);
    else if (number == floor(number) && fabs(number) < 0x1p53)
        snprintf(label, room, "%.0f", number);
    else if (item)
        sent_reading_fail(sent, "%s must be text of at most %zu bytes, or a whole number",
                          item->string, room - 1);
}

/* Some cuffs always send an `error`, and false or 0 when there is none. */
static void error_read(const cJSON *item, struct sent_reading *sent)
{
    if (cJSON_IsString(item))
        TEXT_COPY(sent->error, item->valuestring);
    else if (cJSON_IsTrue(item))
        TEXT_COPY(sent->error, "unnamed");
    else if (!cJSON_IsFalse(item) && cJSON_GetNumberValue(item) != 0)
        label_read(item, sent->error, sizeof sent->error, sent);
}

static void unit_read(const cJSON *item, struct sent_reading *sent)
{
    const char *unit = cJSON_IsString(item) ? item->valuestring : "";
    sent->kilopascals = strcasecmp(unit, "kPa") == 0;
    if (item && !sent->kilopascals && strcasecmp(unit, "mmHg") != 0)
        sent_reading_fail(sent, "unit must be mmHg or kPa");
}

static void flags_read(const cJSON *item, struct sent_reading *sent)
{
    bool good = !item || cJSON_IsArray(item);
    for (const cJSON *word = item ? item->child : NULL; good && word; word = word->next) {
        good = cJSON_IsString(word);
        for (int bit = 0; good && bit < FLAG_COUNT; bit++)
            sent->flags |= strcasecmp(word->valuestring, flag_name(bit)) == 0 ? 1u << bit : 0;
    }
    if (!good)
        sent_reading_fail(sent, "flags must be a list of words");
}

/* A time that names no instant is taken for a wrong clock, so that the values still raise alarms.
 */
static void time_read(const cJSON *time, const cJSON *age, struct sent_reading *sent)
{
    sent->time_kind = json_to_time(time, &sent->time);
    bool unreadable = sent->time_kind == SENT_TIME_UNREADABLE;
    if (unreadable && cJSON_IsString(time))
        TEXT_COPY(sent->unreadable_time, time->valuestring);
    else if (unreadable && cJSON_IsNumber(time))
        snprintf(sent->unreadable_time, sizeof sent->unreadable_time, "%a", time->valuedouble);
    else if (unreadable)
        sent_reading_fail(sent, "%s must be text or a number", time->string);
    double milliseconds;
    if (json_to_number(age, &milliseconds) && milliseconds >= 0 && milliseconds <= AGE_MAX)
        sent->age = llround(milliseconds);
    else if (age)
        sent_reading_fail(sent, "age_ms must be a number of milliseconds, from 0 to ten years");
}

static void value_set(struct sent_reading *sent, enum vital vital, double value)
{
    sent->given |= VITAL_BIT(vital);
    sent->values[vital] = value;
}

void reading_from_json(const cJSON *object, struct sent_reading *sent)
{
    *sent = (struct sent_reading){0};
    if (!cJSON_IsObject(object)) {
        sent_reading_fail(sent, "A reading must be a JSON object");
        return;
    }
    const cJSON *items[FIELD_COUNT] = {0};
    items_sort(object, items, sent);
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        double value;
        if (json_to_number(items[vital], &value))
            value_set(sent, vital, value);
        else if (items[vital])
            sent_reading_fail(sent, "%s is not a number", items[vital]->string);
    }
    label_read(items[FIELD_ID], sent->id, sizeof sent->id, sent);
    label_read(items[FIELD_MRN], sent->mrn, sizeof sent->mrn, sent);
    error_read(items[FIELD_ERROR], sent);
    unit_read(items[FIELD_UNIT], sent);
    flags_read(items[FIELD_FLAGS], sent);
    time_read(items[FIELD_TIME], items[FIELD_AGE], sent);
    sent->receipt = cJSON_IsTrue(items[FIELD_RECEIPT]);
}

static bool plain_text_decode(struct span text, struct sent_reading *sent)
{
    char sys_text[32];
    if (text.size >= sizeof sys_text || !memchr(text.start, '/', text.size) ||
        memchr(text.start, '\0', text.size))
        return false;
    snprintf(sys_text, sizeof sys_text, "%.*s", (int)text.size, text.start);
    char *dia_text = strchr(sys_text, '/');
    *dia_text++ = '\0';
    double sys, dia;
    if (!text_to_number(sys_text, &sys) || !text_to_number(dia_text, &dia))
        return false;
    value_set(sent, VITAL_SYS, sys);
    value_set(sent, VITAL_DIA, dia);
    return true;
}

void reading_decode(struct span text, struct sent_reading *sent)
{
    *sent = (struct sent_reading){0};
    if (text.size && plain_text_decode(text, sent))
        return;
    struct problem problem = {0};
    cJSON *object = json_parse(text, &problem);
    if (object)
        reading_from_json(object, sent);
    else
        sent_reading_fail(sent, "%s", problem.detail);
    cJSON_Delete(object);
}

size_t readings_split(struct span message, struct span readings[MESSAGE_READINGS_MAX],
                      struct problem *problem)
{
    readings[0] = message = json_trim(message);
    if (!message.size || *message.start != '[')
        return 1;
    long count = json_split_array(message, readings, MESSAGE_READINGS_MAX);
    if (count < 0)
        problem_set(problem, PROBLEM_MALFORMED,
                    "The JSON cannot be read: the array's brackets do not match");
    if (count == 0 || count > MESSAGE_READINGS_MAX)
        problem_set(problem, PROBLEM_INVALID, "An array must hold 1 to %d readings, not %ld",
                    MESSAGE_READINGS_MAX, count);
    return problem->kind ? 0 : (size_t)count;
}

bool status_decode(struct span text, int64_t arrival, struct cuff_status *status,
                   struct problem *problem)
{
    struct fields fields = {.object = json_parse(text, problem), .problem = problem};
    int state = 0, category = 0;
    if (fields_require(&fields, "state"))
        fields_choice(&fields, "state", cuff_state_names, CUFF_STATE_COUNT, &state);

    /* Nothing optional may cost us the state, so faults in the rest are passed over. */
    fields.problem = &(struct problem){0};
    fields_choice(&fields, "category", cuff_category_names, CUFF_CATEGORY_COUNT, &category);
    *status =
        (struct cuff_status){.state = state, .category = category, .battery = BATTERY_UNKNOWN};
    status->timed = fields_time(&fields, "time", arrival, &status->time);
    fields_bool(&fields, "queue_full", &status->queue_full);
    fields_integer(&fields, "dropped", 0, UINT32_MAX, &status->dropped);
    if (FIELDS_TEXT(&fields, "answer", status->answer.word))
        FIELDS_TEXT(&fields, "command", status->answer.command);
    const cJSON *battery = cJSON_GetObjectItemCaseSensitive(fields.object, "battery");
    double percent;
    if (json_to_number(battery, &percent) && percent >= 0 && percent <= 100)
        status->battery = (int)percent;
    cJSON_Delete(fields.object);
    return !problem->kind;
}

void receipt_add(struct receipt *receipt, const struct sent_reading *sent)
{
    if (!sent->receipt)
        return;
    if (!receipt->wanted) {
        json_object(&receipt->json, NULL);
        json_array(&receipt->json, "ids");
    }
    receipt->wanted = true;
    if (*sent->id)
        json_text(&receipt->json, NULL, sent->id);
}

void receipt_finish(struct receipt *receipt, int64_t now)
{
    json_array_end(&receipt->json);
    json_time(&receipt->json, "now", now);
    json_object_end(&receipt->json);
}
