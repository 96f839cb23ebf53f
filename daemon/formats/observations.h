/* Sets of observations and their scores, as the API takes and shows them. */
#pragma once

#include "daemon/formats/json_reader.h"
#include "daemon/formats/json_writer.h"
#include "daemon/ward/observations.h"

/* How other systems know them: by SNOMED CT, but the flow by LOINC. */
#define CODE_CONSCIOUSNESS "1104441000000107"
#define CODE_ON_OXYGEN "371825009"
#define CODE_OXYGEN_FLOW "3151-8"
#define CODE_NEWS2 "1104051000000101"
extern const char *const consciousness_codes[CONSCIOUSNESS_COUNT];

/* Takes what a nurse has observed, the oxygen's flow included, out of a request. */
void observed_fields_read(struct fields *fields, int observed[OBSERVATION_COUNT]);

/* Writes those that are given, as members. */
void observed_members(struct json *json, const int observed[OBSERVATION_COUNT]);

/* `reading` is the set's own. */
void observation_set_json(struct json *json, const char *key, const struct observation_set *set,
                          const struct reading *reading);

/* The set's score with its parts and response; null for NULL, or a set that has none. */
void observation_score_json(struct json *json, const char *key, const struct observation_set *set);

/* The whole scoring chart. */
void news2_bands_json(struct json *json);
