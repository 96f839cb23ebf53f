#include "daemon/formats/records.h"

#include <string.h>

#include "daemon/formats/waveforms.h"

static void text_if_given(struct json *json, const char *key, const char *text)
{
    if (text && *text)
        json_text(json, key, text);
}

static void signature_json(struct json *json, const char *key, const struct signature *signature,
                           const char *note_key)
{
    if (!signature->time) {
        json_null(json, key);
        return;
    }
    json_object(json, key);
    json_text(json, "by", signature->by);
    json_time(json, "time", signature->time);
    if (note_key)
        text_if_given(json, note_key, signature->note);
    json_object_end(json);
}

void reading_members(struct json *json, const struct reading *reading)
{
    json_integer(json, "id", reading->id);
    json_text_or_null(json, "device", reading->device);
    json_id_or_null(json, "patient", reading->patient);
    json_time(json, "time", reading->time);
    json_time(json, "received", reading->received);
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        if (reading->values[vital])
            json_vital(json, vital_name(vital), vital, reading->values[vital]);
    if (reading->map_derived)
        json_bool(json, "map_derived", true);
    json_text(json, "verdict", verdict_name(reading->verdict));
    json_array(json, "reasons");
    for (const char *at = reading->reasons, *end; (end = strchr(at, '\n')); at = end + 1)
        json_bytes(json, NULL, at, (size_t)(end - at));
    json_array_end(json);
    json_array(json, "flags");
    for (int bit = 0; bit < FLAG_COUNT; bit++)
        if (reading->flags & 1u << bit)
            json_text(json, NULL, flag_name(bit));
    json_array_end(json);
    json_text(json, "source", source_name(reading->source));
    json_text(json, "clock", reading_clock_name(reading->clock));
    text_if_given(json, "sent_id", reading->sent_id);
    text_if_given(json, "mrn", reading->mrn);
    text_if_given(json, "error", reading->error);
    advice_member(json, reading->error);
    text_if_given(json, "unassigned_because", doubt_explanation(reading->doubt));
    if (reading->critical)
        json_bool(json, "critical", true);
    if (reading->voided.time)
        signature_json(json, "voided", &reading->voided, "reason");
}

void patient_members(struct json *json, const struct patient *patient, bool wears_cuff)
{
    json_integer(json, "id", patient->id);
    json_text(json, "name", patient->name);
    json_text_or_null(json, "mrn", patient->mrn);
    json_text_or_null(json, "born", patient->born);
    json_text_or_null(json, "ward", patient->ward);
    json_text_or_null(json, "bed", patient->bed);
    json_text(json, "profile", profile_names[patient->profile]);
    json_id_or_null(json, "interval_min", patient_interval(patient, wears_cuff));
    json_time(json, "admitted", patient->admitted.wall);
    json_time_or_null(json, "discharged", patient->discharged);
    json_array(json, "cautions");
    if (patient->like_name)
        json_text(json, NULL, "like_name");
    if (!patient->discharged && !patient_suits_profile(patient))
        json_text(json, NULL, "age_profile");
    if (patient->shared_bed)
        json_text(json, NULL, "shared_bed");
    json_array_end(json);
}

void cuff_members(struct json *json, const struct cuff *cuff)
{
    json_text(json, "device", cuff->device);
    json_text_or_null(json, "state", cuff_state_names[cuff->state]);
    json_text_or_null(json, "category",
                      cuff->has_category ? cuff_category_names[cuff->category] : NULL);
    if (cuff->battery != BATTERY_UNKNOWN)
        json_integer(json, "battery", cuff->battery);
    json_time_or_null(json, "heard", cuff->heard.wall);
    json_bool(json, "clock_wrong", cuff->clock.wrong);
}

void limits_json(struct json *json, const char *key, const struct limits *limits)
{
    json_object(json, key);
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        json_object(json, vital_name(vital));
        for (int limit = 0; limit < LIMIT_COUNT; limit++) {
            if (limits->of[vital][limit])
                json_vital(json, limit_names[limit], vital, limits->of[vital][limit]);
            else
                json_null(json, limit_names[limit]);
        }
        json_object_end(json);
    }
    json_object_end(json);
}

static void causes_json(struct json *json, const char *key, const struct alarm *alarm, bool active)
{
    json_array(json, key);
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        const struct breach *breach = &alarm->causes[vital].finding.breach;
        if (!breach->priority || alarm->causes[vital].active != active)
            continue;
        json_object(json, NULL);
        json_text(json, "vital", vital_name(vital));
        json_vital(json, "value", vital, breach->value);
        json_vital(json, "limit", vital, breach->limit);
        json_time(json, "time", breach->time);
        json_object_end(json);
    }
    json_array_end(json);
}

void alarm_members(struct json *json, const struct alarm *alarm, bool with_note)
{
    const struct condition_facts *condition = condition_facts(alarm->key.condition);
    json_integer(json, "id", alarm->id);
    json_integer(json, "revision", alarm->revision);
    json_text(json, "kind", condition->clinical ? "clinical" : "technical");
    json_text(json, "condition", condition->name);
    json_text(json, "title", condition->title);
    json_text(json, "message", alarm->message);
    json_id_or_null(json, "patient", alarm->key.patient);
    json_text_or_null(json, "ward", alarm->ward);
    json_text_or_null(json, "bed", alarm->bed);
    json_text_or_null(json, "subject", alarm->key.subject);
    json_text(json, "priority", priority_names[alarm->priority]);
    json_bool(json, "active", alarm->active);
    json_bool(json, "open", alarm->open);
    json_bool(json, "paused", alarm->paused_at);
    json_bool(json, "confirming", alarm->confirming);
    signature_json(json, "acknowledged", &alarm->acknowledged, with_note ? "note" : NULL);
    json_time(json, "raised", alarm->raised);
    json_time_or_null(json, "closed", alarm->closed);
    json_integer(json, "breaches", alarm->breaches);
    causes_json(json, "causes", alarm, true);
    causes_json(json, "past_causes", alarm, false);
}

void alarm_event_json(struct json *json, enum alarm_event event, int64_t time,
                      const struct alarm *alarm)
{
    json_object(json, NULL);
    json_text(json, "type", alarm_event_name(event));
    json_time(json, "timestamp", time);
    json_object(json, "data");
    alarm_members(json, alarm, false);
    json_object_end(json);
    json_object_end(json);
}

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

void pause_json(struct json *json, const char *key, const struct pause *pause)
{
    if (!pause) {
        json_null(json, key);
        return;
    }
    json_object(json, key);
    json_text(json, "by", pause->signature.by);
    json_time(json, "until", pause->until.wall);
    json_text(json, "reason", pause->signature.note);
    json_object_end(json);
}

static bool birth_date_valid(const char *born, int64_t now)
{
    int64_t day;
    bool zoned;
    /* Today may already be tomorrow in the station's zone. */
    return rfc3339_parse(born, &day, &zoned) && day <= now + DAY_MS &&
           civil_from_instant(day).year >= 1890;
}

void patient_fields_read(struct fields *fields, int64_t now, struct patient *patient)
{
    FIELDS_TEXT(fields, "name", patient->name);
    if (!*patient->name)
        problem_set(fields->problem, PROBLEM_INVALID, "name is required");
    FIELDS_TEXT(fields, "mrn", patient->mrn);
    FIELDS_TEXT(fields, "ward", patient->ward);
    FIELDS_TEXT(fields, "bed", patient->bed);
    if (FIELDS_TEXT(fields, "born", patient->born) && *patient->born &&
        !birth_date_valid(patient->born, now))
        problem_set(fields->problem, PROBLEM_INVALID,
                    "born must be a date such as 1950-04-02, from 1890 to today");
    int profile;
    if (fields_choice(fields, "profile", profile_names, PROFILE_COUNT, &profile))
        patient->profile = profile;
    int64_t interval = INTERVAL_NEVER;
    if (fields_null(fields, "interval_min") ||
        fields_integer(fields, "interval_min", 1, INTERVAL_MAX, &interval))
        patient->interval_min = (int)interval;
}

static void vital_limits_read(struct fields *row, enum vital vital, struct limits *limits)
{
    for (int limit = 0; limit < LIMIT_COUNT; limit++) {
        cJSON *item = fields_take(row, limit_names[limit]);
        if (cJSON_IsNull(item))
            limits->of[vital][limit] = 0;
        else if (item)
            limits_set(limits, vital, limit, cJSON_GetNumberValue(item), row->problem);
        cJSON_Delete(item);
    }
    fields_finish(row);
}

void limits_fields_read(struct fields *fields, struct limits *limits)
{
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        struct fields row = {fields_take(fields, vital_name(vital)), fields->problem};
        if (cJSON_IsObject(row.object))
            vital_limits_read(&row, vital, limits);
        else if (row.object)
            problem_set(fields->problem, PROBLEM_INVALID,
                        "%s must be an object such as {\"low\":100,\"high\":150}",
                        vital_name(vital));
        cJSON_Delete(row.object);
    }
}
