/* Reads an event's JSON, and writes its title and lines. */
#include "daemon/outbox/notifications/text.h"

#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/zone.h"
#include "daemon/formats/json_reader.h"
#include "daemon/ward/alarms.h"

static const char *member(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
    return text ? text : "";
}

static enum priority priority_named(const char *name)
{
    for (int priority = PRIORITY_LOW; priority < PRIORITY_COUNT; priority++)
        if (text_equal(name, priority_names[priority]))
            return priority;
    return PRIORITY_NONE;
}

static void heading_add(struct buffer *title, const char *type, enum priority priority)
{
    static const char *const shouts[] = {"", "LOW", "MEDIUM", "HIGH"};
    static const char *const headings[ALARM_EVENT_COUNT] = {
        [ALARM_RAISED] = "",
        [ALARM_WORSENED] = ", needs attention again",
        [ALARM_ESCALATED] = ", not acknowledged",
        [ALARM_ACKNOWLEDGED] = "Acknowledged",
        [ALARM_CLEARED] = "Cleared",
        [ALARM_CLOSED] = "Closed",
    };
    for (int event = ALARM_RAISED; event < ALARM_EVENT_COUNT; event++)
        if (text_equal(type, alarm_event_name(event)))
            buffer_printf(title, "%s%s: ", event < ALARM_ACKNOWLEDGED ? shouts[priority] : "",
                          headings[event]);
}

static void place_add(struct buffer *place, const cJSON *alarm)
{
    const char *bed = member(alarm, "bed");
    buffer_add_text(place, member(alarm, "ward"));
    if (*bed)
        buffer_printf(place, "%sbed %s", place->size ? ", " : "", bed);
    const cJSON *patient = cJSON_GetObjectItem(alarm, "patient");
    if (!*bed && cJSON_IsNumber(patient))
        buffer_printf(place, "%spatient %.0f", place->size ? ", " : "", patient->valuedouble);
}

static void line_add(struct buffer *text, const char *label, const char *value)
{
    if (value && *value)
        buffer_printf(text, "%s%s\n", label, value);
}

/* A message may arrive late, so it says when it was true. */
static void time_add(struct buffer *text, const char *timestamp)
{
    int64_t instant;
    bool zoned;
    if (!rfc3339_parse(timestamp, &instant, &zoned))
        return;
    struct civil local = civil_from_instant(zone_to_local(instant));
    buffer_printf(text, "Time: %04d-%02d-%02d %02d:%02d\n", local.year, local.month, local.day,
                  local.hour, local.minute);
}

struct alarm_text alarm_text_of(const char *body)
{
    cJSON *event = memory_check(cJSON_Parse(body));
    const cJSON *alarm = cJSON_GetObjectItem(event, "data");
    struct alarm_text text = {.priority = priority_named(member(alarm, "priority"))};
    struct buffer place = {0};
    place_add(&place, alarm);
    heading_add(&text.title, member(event, "type"), text.priority);
    buffer_add_text(&text.title, member(alarm, "title"));
    if (place.size)
        buffer_printf(&text.title, " (%s)", place.data);
    line_add(&text.lines, "", member(alarm, "message"));
    line_add(&text.lines, "Where: ", place.data);
    line_add(&text.lines, "Patient: ", member(alarm, "name"));
    line_add(&text.lines, "Record number: ", member(alarm, "mrn"));
    line_add(&text.lines,
             "Acknowledged by: ", member(cJSON_GetObjectItem(alarm, "acknowledged"), "by"));
    time_add(&text.lines, member(event, "timestamp"));
    line_add(&text.lines, "", member(event, "link"));
    buffer_add_text(&text.link, member(event, "link"));
    buffer_free(&place);
    cJSON_Delete(event);
    return text;
}

void alarm_text_free(struct alarm_text *text)
{
    buffer_free(&text->title);
    buffer_free(&text->lines);
    buffer_free(&text->link);
}
