#include "daemon/formats/observations.h"

#include <limits.h>

#include "daemon/formats/records.h"

const char *const consciousness_codes[] = {NULL,        "248234008", "130987000",
                                           "300202002", "450847001", "422768004"};

void observed_fields_read(struct fields *fields, int observed[OBSERVATION_COUNT])
{
    observations_read(fields, observed);
    cJSON *flow = fields_take(fields, "oxygen_flow");
    const char *fault = flow && !cJSON_IsNull(flow)
                            ? observed_flow_set(observed, cJSON_GetNumberValue(flow))
                            : NULL;
    if (fault)
        problem_set(fields->problem, PROBLEM_INVALID, "oxygen_flow %s", fault);
    cJSON_Delete(flow);
}

void observed_members(struct json *json, const int observed[OBSERVATION_COUNT])
{
    observations_json(json, observed);
    if (observed[OBSERVED_OXYGEN_FLOW])
        json_number(json, "oxygen_flow", (double)observed[OBSERVED_OXYGEN_FLOW] / OXYGEN_FLOW_STEPS,
                    1);
}

static void part_value_json(struct json *json, const char *key, enum news2_part part, int value)
{
    if (part == NEWS2_OXYGEN)
        json_bool(json, key, value == BREATHING_OXYGEN);
    else if (part == NEWS2_CONSCIOUSNESS)
        json_text(json, key, consciousness_names[value]);
    else if (part == NEWS2_TEMP)
        json_vital(json, key, VITAL_TEMP, value);
    else
        json_integer(json, key, value);
}

void observation_score_json(struct json *json, const char *key, const struct observation_set *set)
{
    struct news2 score = set ? observation_set_score(set) : (struct news2){0};
    if (!set || !score.time) {
        json_null(json, key);
        return;
    }
    json_object(json, key);
    json_integer(json, "total", score.total);
    json_bool(json, "complete", !score.missing);
    json_array(json, "missing");
    for (int part = 0; part < NEWS2_PART_COUNT; part++)
        if (!set->inputs[part])
            json_text(json, NULL, news2_part_names[part]);
    json_array_end(json);
    json_text(json, "band", news2_band_names[score.band]);
    json_time(json, "time", score.time);
    json_object(json, "parts");
    for (int part = 0; part < NEWS2_PART_COUNT; part++)
        if (set->inputs[part])
            json_integer(json, news2_part_names[part], score.points[part]);
    json_object_end(json);
    json_object(json, "values");
    for (int part = 0; part < NEWS2_PART_COUNT; part++)
        if (set->inputs[part])
            part_value_json(json, news2_part_names[part], part, set->inputs[part]);
    json_object_end(json);
    json_text(json, "response", news2_advice(&score));
    json_object_end(json);
}

static void signed_json(struct json *json, const char *key, const struct signature *signature,
                        const char *note_key)
{
    if (!signature->time) {
        json_null(json, key);
        return;
    }
    json_object(json, key);
    json_text(json, note_key, signature->note);
    json_text(json, "by", signature->by);
    json_time(json, "time", signature->time);
    json_object_end(json);
}

void observation_set_json(struct json *json, const char *key, const struct observation_set *set,
                          const struct reading *reading)
{
    json_object(json, key);
    json_integer(json, "id", set->id);
    json_integer(json, "patient", set->patient);
    json_time(json, "time", set->time);
    json_time(json, "entered", reading->received);
    json_text_or_null(json, "by", set->by);
    json_text(json, "source", source_name(reading->source));
    json_id_or_null(json, "reading", reading->verdict == VERDICT_NO_VALUES ? 0 : set->id);
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        if (reading->values[vital])
            json_vital(json, vital_name(vital), vital, reading->values[vital]);
    observed_members(json, set->observed);
    if (!set->observed[OBSERVED_SPO2_SCALE])
        json_integer(json, "spo2_scale", set->spo2_scale ? set->spo2_scale : 1);
    observation_score_json(json, "news2", set);
    signed_json(json, "told", &set->told, "whom");
    signed_json(json, "voided", &reading->voided, "reason");
    json_object_end(json);
}

/* Each end is included, and null where the band is open. */
static void ranges_json(struct json *json, const char *key, enum news2_part part,
                        const struct news2_step *steps)
{
    json_array(json, key);
    for (int below = 0; below != INT_MAX; below = steps++->up_to) {
        json_object(json, NULL);
        if (below)
            part_value_json(json, "from", part, below + 1);
        else
            json_null(json, "from");
        if (steps->up_to != INT_MAX)
            part_value_json(json, "to", part, steps->up_to);
        else
            json_null(json, "to");
        json_integer(json, "points", steps->points);
        json_object_end(json);
    }
    json_array_end(json);
}

static void choices_json(struct json *json, enum news2_part part, int last)
{
    json_array(json, news2_part_names[part]);
    for (int value = 1; value <= last; value++) {
        json_object(json, NULL);
        part_value_json(json, "value", part, value);
        json_integer(json, "points", news2_points(news2_steps(part, 1, false), value));
        json_object_end(json);
    }
    json_array_end(json);
}

void news2_bands_json(struct json *json)
{
    json_object(json, NULL);
    json_object(json, "bands");
    for (int part = 0; part < NEWS2_PART_COUNT; part++) {
        if (part == NEWS2_OXYGEN)
            choices_json(json, part, BREATHING_OXYGEN);
        else if (part == NEWS2_CONSCIOUSNESS)
            choices_json(json, part, CONSCIOUSNESS_UNRESPONSIVE);
        else
            ranges_json(json, news2_part_names[part], part, news2_steps(part, 1, false));
    }
    ranges_json(json, "spo2_scale_2_air", NEWS2_SPO2, news2_steps(NEWS2_SPO2, 2, false));
    ranges_json(json, "spo2_scale_2_oxygen", NEWS2_SPO2, news2_steps(NEWS2_SPO2, 2, true));
    json_object_end(json);
    json_array(json, "responses");
    for (int i = 0; i < NEWS2_RESPONSE_COUNT; i++) {
        json_object(json, NULL);
        json_text(json, "score", news2_responses[i].score);
        json_text(json, "band", news2_band_names[i ? i - 1 : NEWS2_LOW]);
        json_integer(json, "interval_min", news2_responses[i].minutes);
        json_text(json, "response", news2_responses[i].text);
        json_object_end(json);
    }
    json_array_end(json);
    json_object_end(json);
}
