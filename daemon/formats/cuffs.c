#include "daemon/formats/cuffs.h"

#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/formats/json_reader.h"

/* Moves what follows the diastolic into a `unit`, if it is one or stands apart as one would. */
static void plain_unit_split(char *dia, cJSON *object)
{
    char *end = dia + strspn(dia, "0123456789.- ");
    if (end == dia || !*end)
        return;
    cJSON *unit = memory_check(cJSON_AddStringToObject(object, "unit", end));
    if (unit_is_known(unit) || (end[-1] == ' ' && !json_is_placeholder(unit)))
        *end = '\0';
    else
        cJSON_DeleteItemFromObject(object, "unit");
}

/* 120/80 as an object, or NULL. One side must be a number, and a date is not a pressure. */
static cJSON *plain_text_parse(struct span text)
{
    char sys[48] = "";
    if (!text.size || text.size >= sizeof sys || strchr("{[\"", *text.start) ||
        memchr(text.start, '\0', text.size))
        return NULL;
    memcpy(sys, text.start, text.size);
    char *dia = strchr(sys, '/');
    if (!dia)
        return NULL;
    *dia++ = '\0';
    cJSON *object = memory_check(cJSON_CreateObject());
    plain_unit_split(dia, object);
    cJSON_AddStringToObject(object, "sys", sys);
    const cJSON *second = cJSON_AddStringToObject(object, "dia", dia);
    double number;
    if ((text_to_number(sys, &number) || text_to_number(dia, &number)) &&
        (!strchr(dia, '/') || json_is_placeholder(second)))
        return object;
    cJSON_Delete(object);
    return NULL;
}

void reading_decode(struct span text, struct sent_reading *sent)
{
    *sent = (struct sent_reading){0};
    struct problem problem = {0};
    cJSON *object = plain_text_parse(text);
    if (!object)
        object = json_salvage(text, &problem);
    if (object)
        reading_salvage(object, sent);
    else
        sent_reading_fail(sent, "%s", problem.detail);
    cJSON_Delete(object);
}

size_t readings_split(struct span message, struct span readings[MESSAGE_READINGS_MAX],
                      struct problem *problem)
{
    /* Firmware often sends a C string with its end. */
    if (message.size > 1 && !message.start[message.size - 1])
        message.size--;
    readings[0] = message = json_trim(message);
    if (!message.size || *message.start != '[')
        return 1;
    size_t count = json_split_array(message, readings, MESSAGE_READINGS_MAX);
    if (count == 0 || count > MESSAGE_READINGS_MAX)
        problem_set(problem, PROBLEM_INVALID, "An array must hold 1 to %d readings, not %zu",
                    MESSAGE_READINGS_MAX, count);
    return problem->kind ? 0 : count;
}

bool status_decode(struct span text, int64_t arrival, struct cuff_status *status,
                   struct problem *problem)
{
    struct fields fields = {.object = json_salvage(text, problem), .problem = problem};
    int state = 0, category = 0;
    if (fields_require(&fields, "state"))
        fields_choice(&fields, "state", cuff_state_names, CUFF_STATE_COUNT, &state);

    /* Nothing optional may cost us the state, so faults in the rest are passed over. */
    fields.problem = &(struct problem){0};
    bool has_category =
        fields_choice(&fields, "category", cuff_category_names, CUFF_CATEGORY_COUNT, &category);
    *status = (struct cuff_status){.state = state,
                                   .has_category = has_category,
                                   .category = category,
                                   .battery = BATTERY_UNKNOWN};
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
