#include "daemon/formats/monitoring_json.h"

void away_json(struct json *json, const struct monitoring *monitoring)
{
    if (!monitoring->away_until.wall) {
        json_null(json, "away");
        return;
    }
    json_object(json, "away");
    json_text(json, "by", monitoring->away_by);
    json_time(json, "until", monitoring->away_until.wall);
    json_text(json, "reason", monitoring->away_reason);
    json_object_end(json);
}

void news2_json(struct json *json, const struct news2 *score)
{
    if (!score->time) {
        json_null(json, "news2");
        return;
    }
    json_object(json, "news2");
    json_integer(json, "total", score->total);
    json_bool(json, "complete", !score->missing);
    json_array(json, "missing");
    for (int part = 0; part < NEWS2_PART_COUNT; part++)
        if (score->missing & 1u << part)
            json_text(json, NULL, news2_part_names[part]);
    json_array_end(json);
    json_text(json, "band", news2_band_names[score->band]);
    json_time(json, "time", score->time);
    json_object_end(json);
}

void observations_read(struct fields *fields, int observed[OBSERVATION_COUNT])
{
    bool oxygen;
    int64_t scale;
    if (fields_bool(fields, "oxygen", &oxygen))
        observed[OBSERVED_BREATHING] = oxygen ? BREATHING_OXYGEN : BREATHING_AIR;
    fields_choice(fields, "consciousness", consciousness_names, CONSCIOUSNESS_COUNT,
                  &observed[OBSERVED_CONSCIOUSNESS]);
    if (fields_integer(fields, "spo2_scale", 1, 2, &scale))
        observed[OBSERVED_SPO2_SCALE] = (int)scale;
}

void observations_json(struct json *json, const int observed[OBSERVATION_COUNT])
{
    if (observed[OBSERVED_BREATHING])
        json_bool(json, "oxygen", observed[OBSERVED_BREATHING] == BREATHING_OXYGEN);
    if (observed[OBSERVED_CONSCIOUSNESS])
        json_text(json, "consciousness", consciousness_names[observed[OBSERVED_CONSCIOUSNESS]]);
    if (observed[OBSERVED_SPO2_SCALE])
        json_integer(json, "spo2_scale", observed[OBSERVED_SPO2_SCALE]);
}
