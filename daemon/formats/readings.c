#include "daemon/formats/readings.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/ward/readings.h"
#include "proto/civil.h"
#include "proto/crc.h"

#define AGE_MAX (3653 * DAY_MS)
#define KILOPASCALS "kpa kilopascal kilopascals"
#define MILLIMETRES \
    "mmhg torr mmofhg mmofmercury millimetreofmercury millimetresofmercury millimeterofmercury " \
    "millimetersofmercury"

/* Users are numbered as in Bluetooth. Any other name is known by its checksum, above those. */
enum { USER_NUMBER_MOST = 255, USER_NAMED = 1 << 30 };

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
    FIELD_USER,
    FIELD_COUNT
};

#define VITAL_KEY(id, key, ...) {#key, VITAL_##id},
static const struct {
    const char *key;
    int field;
} keys[] = {
    /* clang-format off */
    {"id", FIELD_ID}, {"time", FIELD_TIME},
    VITAL_TABLE(VITAL_KEY)
    {"receipt", FIELD_RECEIPT}, {"age_ms", FIELD_AGE}, {"unit", FIELD_UNIT},
    {"flags", FIELD_FLAGS}, {"mrn", FIELD_MRN}, {"error", FIELD_ERROR}, {"user", FIELD_USER},
    /* What other makers call them. */
    {"systolic", VITAL_SYS}, {"sbp", VITAL_SYS}, {"diastolic", VITAL_DIA}, {"dbp", VITAL_DIA},
    {"heart_rate", VITAL_PULSE}, {"hr", VITAL_PULSE}, {"bpm", VITAL_PULSE},
    {"timestamp", FIELD_TIME}, {"ts", FIELD_TIME},
    {"user_slot", FIELD_USER}, {"user_id", FIELD_USER},
    /* clang-format on */
};

/* One object on its way to being a reading. */
struct reader {
    struct sent_reading *sent;
    bool strict;
    const cJSON *items[FIELD_COUNT]; /* NULL for what is absent or null */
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

/* No patient's record number starts with a space. */
void sent_reading_disown(struct sent_reading *sent, const char *clue)
{
    static const char mark[] = " " DAMAGE_MARK " ";
    TEXT_COPY(sent->mrn, mark);
    text_copy(sent->mrn + strlen(mark), sizeof sent->mrn - strlen(mark), clue);
}

bool sent_reading_names_patient(const struct sent_reading *sent)
{
    return *sent->mrn && !strstr(sent->mrn, DAMAGE_MARK);
}

static void reader_complain(struct reader *reader, const cJSON *item, const char *complaint)
{
    if (reader->strict)
        sent_reading_fail(reader->sent, "%s %s", item->string, complaint);
}

static int field_of(const char *key)
{
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (strcasecmp(key, keys[i].key) == 0)
            return keys[i].field;
    return -1;
}

static bool is_whole(double number)
{
    return number == floor(number) && fabs(number) < 0x1p53;
}

static int user_of(const cJSON *item)
{
    double number;
    if (!item || json_is_placeholder(item))
        return 0;
    bool numeric = json_to_number(item, &number);
    if (numeric && is_whole(number) && number >= 0 && number <= USER_NUMBER_MOST)
        return (int)number + 1;
    const char *name = cJSON_IsString(item) ? item->valuestring : "";
    uint32_t sum = numeric ? crc_add(0, &number, sizeof number) : crc_add(0, name, strlen(name));
    return USER_NAMED | (int)(sum % USER_NAMED);
}

/* Whether it gives way to another member for its field: a bridge may fill in `hr` and leave `pulse`
 * empty, or send an account's `user_id` beside the cuff's `user_slot`. */
static bool item_yields(int field, const cJSON *item)
{
    return json_is_placeholder(item) || (field == FIELD_USER && user_of(item) >= USER_NAMED);
}

static bool items_agree(const cJSON *a, const cJSON *b)
{
    double x, y;
    return json_to_number(a, &x) && json_to_number(b, &y) ? x == y : cJSON_Compare(a, b, true);
}

static void item_place(struct reader *reader, int field, const cJSON *item)
{
    static const cJSON contradiction = {.type = cJSON_Invalid};
    const cJSON *held = reader->items[field];
    if (!held || (held != &contradiction && item_yields(field, held))) {
        reader->items[field] = item;
    } else if (!item_yields(field, item) && !items_agree(held, item)) {
        if (field != FIELD_USER)
            reader_complain(reader, item, "is given twice, with different values");
        reader->items[field] = &contradiction;
    }
}

/* Text, or a whole number that a double holds exactly. */
static bool label_read(struct reader *reader, const cJSON *item, char *label, size_t room)
{
    if (cJSON_IsString(item) && strlen(item->valuestring) < room) {
        text_copy(label, room, item->valuestring);
        return true;
    }
    if (is_whole(cJSON_GetNumberValue(item))) {
        snprintf(label, room, "%.0f", item->valuedouble);
        return true;
    }
    char complaint[64];
    snprintf(complaint, sizeof complaint, "must be text of at most %zu bytes, or a whole number",
             room - 1);
    reader_complain(reader, item, complaint);
    return false;
}

/* An id that might be the same for two readings is worse than none. */
static void id_read(struct reader *reader, const cJSON *item)
{
    char *id = reader->sent->id;
    size_t room = sizeof reader->sent->id;
    if (!item || json_is_placeholder(item) || label_read(reader, item, id, room))
        return;
    if (cJSON_IsString(item)) {
        text_copy(id, room - strlen("~01234567"), item->valuestring);
        snprintf(id + strlen(id), room - strlen(id), "~%08x",
                 crc_add(0, item->valuestring, strlen(item->valuestring)));
    } else if (fabs(cJSON_GetNumberValue(item)) < 0x1p53) {
        snprintf(id, room, "%.17g", item->valuedouble);
    }
}

static void mrn_read(struct reader *reader, const cJSON *item)
{
    struct sent_reading *sent = reader->sent;
    if (item && !label_read(reader, item, sent->mrn, sizeof sent->mrn))
        sent_reading_disown(sent, cJSON_IsString(item) ? item->valuestring : "unreadable");
}

/* Some cuffs always send an `error` or `flags`, with one of these when there is none. */
static bool item_is_nothing(const cJSON *item)
{
    return cJSON_IsFalse(item) || cJSON_GetNumberValue(item) == 0 ||
           ((cJSON_IsArray(item) || cJSON_IsObject(item)) && !item->child);
}

static void error_read(struct reader *reader, const cJSON *item)
{
    struct sent_reading *sent = reader->sent;
    if (!item || item_is_nothing(item) || json_spells(item, "none null nil ok false no 0 na"))
        return;
    if (cJSON_IsString(item))
        TEXT_COPY(sent->error, item->valuestring);
    else if (cJSON_IsTrue(item) || !label_read(reader, item, sent->error, sizeof sent->error))
        TEXT_COPY(sent->error, "unnamed");
}

bool unit_is_known(const cJSON *item)
{
    return json_spells(item, MILLIMETRES " " KILOPASCALS);
}

static void unit_read(struct reader *reader, const cJSON *item)
{
    struct sent_reading *sent = reader->sent;
    sent->kilopascals = json_spells(item, KILOPASCALS);
    if (!item || unit_is_known(item) || json_is_placeholder(item))
        return;
    reader_complain(reader, item, "must be mmHg or kPa");
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        if (vital_is_pressure(vital) && sent->values[vital] != 0)
            sent->spoilt |= VITAL_BIT(vital) | SPOILT_UNIT;
}

static void flag_words_read(const char *text, struct sent_reading *sent)
{
    /* What is damaged may have been the one flag that keeps a reading from the wrong patient. */
    if (strstr(text, DAMAGE_MARK))
        sent->flags |= FLAG_TIME_UNKNOWN;
    while (*text) {
        size_t size = strcspn(text, " ,;|");
        for (int bit = 0; bit < FLAG_COUNT; bit++)
            if (span_is_one_of((struct span){text, size}, flag_name(bit)))
                sent->flags |= 1u << bit;
        text += size ? size : 1;
    }
}

/* A word, or a member such as "movement":true. */
static void flag_read(struct reader *reader, const cJSON *flags, const cJSON *item)
{
    bool is_member = cJSON_IsObject(flags);
    if (is_member || !cJSON_IsString(item))
        reader_complain(reader, flags, "must be a list of words");
    if (item_is_nothing(item) || json_is_placeholder(item))
        return;
    if (is_member || cJSON_IsString(item))
        flag_words_read(is_member ? item->string : item->valuestring, reader->sent);
    else
        reader->sent->spoilt |= SPOILT_FLAGS;
}

static void flags_read(struct reader *reader, const cJSON *flags)
{
    if (!cJSON_IsArray(flags) && !cJSON_IsObject(flags))
        flag_read(reader, flags, flags);
    for (const cJSON *item = flags->child; item; item = item->next)
        flag_read(reader, flags, item);
}

/* A time that names no instant is taken for a wrong clock, so that the values still raise alarms.
 */
static void time_read(struct reader *reader, const cJSON *item)
{
    struct sent_reading *sent = reader->sent;
    sent->time_kind = json_to_time(item, &sent->time);
    if (sent->time_kind != SENT_TIME_UNREADABLE || json_is_placeholder(item))
        return;
    if (cJSON_IsString(item))
        TEXT_COPY(sent->unreadable_time, item->valuestring);
    else if (cJSON_IsNumber(item))
        snprintf(sent->unreadable_time, sizeof sent->unreadable_time, "%a", item->valuedouble);
    else
        reader_complain(reader, item, "must be text or a number");
}

static void age_read(struct reader *reader, const cJSON *item)
{
    double milliseconds;
    if (json_to_number(item, &milliseconds) && milliseconds >= 0 && milliseconds <= AGE_MAX) {
        reader->sent->age = llround(milliseconds);
    } else if (item) {
        reader_complain(reader, item, "must be a number of milliseconds, from 0 to ten years");
        reader->sent->flags |= FLAG_TIME_UNKNOWN;
    }
}

static void value_read(struct reader *reader, enum vital vital, const cJSON *item)
{
    double value;
    if (json_to_number(item, &value)) {
        reader->sent->given |= VITAL_BIT(vital);
        reader->sent->values[vital] = value;
    } else if (item) {
        reader_complain(reader, item, "is not a number");
        *(json_is_placeholder(item) ? &reader->sent->blank : &reader->sent->spoilt) |=
            VITAL_BIT(vital);
    }
}

static void reading_read(const cJSON *object, bool strict, struct sent_reading *sent)
{
    *sent = (struct sent_reading){0};
    if (!cJSON_IsObject(object)) {
        sent_reading_fail(sent, "A reading must be a JSON object");
        return;
    }
    struct reader reader = {.sent = sent, .strict = strict};
    for (const cJSON *item = object->child; item; item = item->next) {
        int field = field_of(item->string);
        if (cJSON_IsNull(item))
            sent->blank |= field >= 0 && field < VITAL_COUNT ? VITAL_BIT(field) : 0;
        else if (field == FIELD_FLAGS)
            flags_read(&reader, item);
        else if (field == FIELD_RECEIPT)
            sent->receipt |= cJSON_IsTrue(item);
        else if (field >= 0)
            item_place(&reader, field, item);
    }
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        value_read(&reader, vital, reader.items[vital]);
    id_read(&reader, reader.items[FIELD_ID]);
    mrn_read(&reader, reader.items[FIELD_MRN]);
    error_read(&reader, reader.items[FIELD_ERROR]);
    unit_read(&reader, reader.items[FIELD_UNIT]);
    time_read(&reader, reader.items[FIELD_TIME]);
    age_read(&reader, reader.items[FIELD_AGE]);
    sent->user = user_of(reader.items[FIELD_USER]);
}

void reading_salvage(const cJSON *object, struct sent_reading *sent)
{
    reading_read(object, false, sent);
}

void reading_from_json(const cJSON *object, struct sent_reading *sent)
{
    reading_read(object, true, sent);
}
