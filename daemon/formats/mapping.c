#include "daemon/formats/mapping.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/formats/readings.h"
#include "daemon/ward/readings.h"

/* One message on its way through a mapping. */
struct walk {
    const struct mapping *mapping;
    const char *topic;
    const cJSON *message;
    mapped_visitor *visit; /* NULL while only counting */
    void *context;
    size_t count;
};

static bool template_valid(const char *text)
{
    while (*text) {
        size_t size = *text == '{' ? strcspn(text + 1, "{}") + 2 : 1;
        if (*text == '{' ? size == 2 || text[size - 1] != '}' : !device_name_valid(text, 1))
            return false;
        text += size;
    }
    return true;
}

void mapping_settings_read(struct settings *file, const char *section, struct mapping *mapping)
{
    static const char *const units[] = {"mmHg", "kPa"};
    *mapping = (struct mapping){
        .each = settings_text(file, section, "each", NULL),
        .device = settings_text(file, section, "device", NULL),
        .unit = units[settings_choice(file, section, "unit", units, COUNT_OF(units), 0)],
        .time = settings_text(file, section, "time", NULL),
        .id = settings_text(file, section, "id", NULL),
        .mrn = settings_text(file, section, "mrn", NULL),
        .error = settings_text(file, section, "error", NULL),
        .user = settings_text(file, section, "user", NULL),
    };
    bool any = false;
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        mapping->vitals[vital] = settings_text(file, section, vital_name(vital), NULL);
        any |= mapping->vitals[vital] != NULL;
    }
    for (int bit = 0; bit < FLAG_COUNT; bit++)
        mapping->flags[bit] = settings_text(file, section, flag_name(bit), NULL);
    if (!any)
        settings_fail(file, section, "sys", "or another vital must be given");
    if (!mapping->device || !template_valid(mapping->device))
        settings_fail(file, section, "device",
                      "must be a device's name, which may hold {2}, {*} or {a.path}");
}

/* Whether `item`, the child at `index`, is the one that a step of a path names. */
static bool step_matches(struct span step, const cJSON *item, int index)
{
    char number[16];
    if (!item->string)
        snprintf(number, sizeof number, "%d", index);
    const char *name = item->string ? item->string : number;
    return strlen(name) == step.size && strncasecmp(name, step.start, step.size) == 0;
}

/* NULL if there is nothing there, and an invalid item if a key on the way has two values. */
static const cJSON *path_follow(const struct walk *walk, const cJSON *item, struct span path)
{
    static const cJSON contradiction = {.type = cJSON_Invalid};
    if (span_take(&path, "$."))
        item = walk->message;
    while (item && path.start) {
        struct span step = span_split(&path, '.');
        const cJSON *found = NULL;
        int index = 0;
        for (const cJSON *child = item->child; child; child = child->next) {
            if (!step_matches(step, child, index++))
                continue;
            if (found && !cJSON_Compare(found, child, true))
                return &contradiction;
            found = child;
        }
        item = found;
    }
    return cJSON_IsNull(item) ? NULL : item;
}

static bool field_copy(const struct walk *walk, const cJSON *item, const char *path, cJSON *reading,
                       const char *key)
{
    const cJSON *value = path ? path_follow(walk, item, span_of(path)) : NULL;
    if (value)
        cJSON_AddItemToObject(reading, key, memory_check(cJSON_Duplicate(value, true)));
    return value != NULL;
}

static void place_fill(const struct walk *walk, const cJSON *item, const char *key,
                       struct span place, struct buffer *name)
{
    if (span_equal(place, span_of("*"))) {
        buffer_add_text(name, key ? key : "");
    } else if (place.size == 1 && *place.start >= '1' && *place.start <= '9') {
        struct span rest = span_of(walk->topic), level = span_of("");
        for (int left = *place.start - '0'; left; left--)
            level = rest.start ? span_split(&rest, '/') : span_of("");
        buffer_add(name, level.start, level.size);
    } else {
        const cJSON *value = path_follow(walk, item, place);
        double number = cJSON_GetNumberValue(value);
        if (cJSON_IsString(value) && !json_is_placeholder(value))
            buffer_add_text(name, value->valuestring);
        else if (number == floor(number) && fabs(number) < 0x1p53)
            buffer_printf(name, "%.0f", number);
    }
}

/* A place with nothing to fill it stays as it is, so that the name is not valid: otherwise the
 * readings of all nameless cuffs would go to one patient. */
static void device_name(const struct walk *walk, const cJSON *item, const char *key,
                        struct buffer *name)
{
    for (const char *at = walk->mapping->device; *at;) {
        size_t size = *at == '{' ? strcspn(at, "}") + 1 : 1, before = name->size;
        if (*at == '{')
            place_fill(walk, item, key, (struct span){at + 1, size - 2}, name);
        if (name->size == before)
            buffer_add(name, at, size);
        at += size;
    }
    for (size_t i = 0; i < name->size; i++)
        if (name->data[i] == ' ')
            name->data[i] = '_';
}

/* A flag that cannot be read might be set. */
static void flag_take(const cJSON *item, enum reading_flag flag, struct sent_reading *sent)
{
    double number;
    if (!item || cJSON_IsFalse(item) || json_is_placeholder(item) ||
        json_spells(item, "false no off"))
        return;
    if (json_to_number(item, &number))
        sent->flags |= number != 0 ? flag : 0;
    else if (cJSON_IsTrue(item) || json_spells(item, "true yes on") || flag == FLAG_TIME_UNKNOWN)
        sent->flags |= flag;
    else
        sent->spoilt |= SPOILT_FLAGS;
}

/* The mapped fields are put in our own layout, and then read like any cuff's. */
static void reading_visit(const struct walk *walk, const cJSON *item, const char *key,
                          cJSON *reading)
{
    const struct mapping *mapping = walk->mapping;
    field_copy(walk, item, mapping->time, reading, "time");
    field_copy(walk, item, mapping->id, reading, "id");
    field_copy(walk, item, mapping->mrn, reading, "mrn");
    field_copy(walk, item, mapping->user, reading, "user");
    cJSON_AddStringToObject(reading, "unit", mapping->unit);
    struct sent_reading sent;
    reading_salvage(reading, &sent);
    for (int bit = 0; bit < FLAG_COUNT; bit++)
        if (mapping->flags[bit])
            flag_take(path_follow(walk, item, span_of(mapping->flags[bit])), 1u << bit, &sent);
    struct buffer device = {0};
    device_name(walk, item, key, &device);
    walk->visit(walk->context, device.data, &sent);
    buffer_free(&device);
}

static void item_take(struct walk *walk, const cJSON *item, const char *key)
{
    cJSON *reading = memory_check(cJSON_CreateObject());
    bool any = field_copy(walk, item, walk->mapping->error, reading, "error");
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        any |= field_copy(walk, item, walk->mapping->vitals[vital], reading, vital_name(vital));
    walk->count += any;
    if (any && walk->visit)
        reading_visit(walk, item, key, reading);
    cJSON_Delete(reading);
}

/* `key` is the last name that a star stood for. */
/* NOLINTNEXTLINE(misc-no-recursion): a message is at most JSON_DEPTH_MAX deep */
static void items_walk(struct walk *walk, const cJSON *item, struct span path, const char *key)
{
    if (!path.start && !cJSON_IsArray(item)) {
        item_take(walk, item, key);
        return;
    }
    struct span step = path.start ? span_split(&path, '.') : span_of("*");
    bool star = span_equal(step, span_of("*"));
    int index = 0;
    for (const cJSON *child = item->child; child; child = child->next)
        if (star || step_matches(step, child, index++))
            items_walk(walk, child, path, star && child->string ? child->string : key);
}

size_t mapping_apply(const struct mapping *mapping, const char *topic, const cJSON *message,
                     mapped_visitor *visit, void *context)
{
    struct walk walk = {.mapping = mapping, .topic = topic, .message = message, .context = context};
    struct span each = mapping->each ? span_of(mapping->each) : (struct span){0};
    items_walk(&walk, message, each, NULL);
    size_t count = walk.count;
    walk.visit = visit;
    if (count <= MESSAGE_READINGS_MAX)
        items_walk(&walk, message, each, NULL);
    return count;
}
