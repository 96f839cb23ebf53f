#include "daemon/formats/fhir/resources.h"

#include <stdio.h>

#include "daemon/base/memory.h"
#include "daemon/formats/observations.h"

#define CODE(code) ((const char *const[2]){code})

/* clang-format off */
const struct fhir_sign fhir_signs[] = {
    {"bp",        VITAL_SYS,   VITALS_PRESSURE,        "Blood pressure",    "mm[Hg]", {"85354-9"}},
    {"heartrate", VITAL_PULSE, VITAL_BIT(VITAL_PULSE), "Heart rate",        "/min",   {"8867-4"}},
    {"oxygensat", VITAL_SPO2,  VITAL_BIT(VITAL_SPO2),  "Oxygen saturation", "%",      {"2708-6", "59408-5"}},
    {"bodytemp",  VITAL_TEMP,  VITAL_BIT(VITAL_TEMP),  "Body temperature",  "Cel",    {"8310-5"}},
    {"resprate",  VITAL_RESP,  VITAL_BIT(VITAL_RESP),  "Respiratory rate",  "/min",   {"9279-1"}},
};
/* clang-format on */
_Static_assert(COUNT_OF(fhir_signs) == FHIR_SIGN_COUNT, "each vital needs a row in fhir_signs");

#define SNOMED "http://snomed.info/sct"

const struct fhir_survey fhir_surveys[] = {
    [SURVEY_CONSCIOUSNESS] = {"consciousness", SNOMED, CODE_CONSCIOUSNESS, "Consciousness (ACVPU)"},
    [SURVEY_ON_OXYGEN] = {"onoxygen", SNOMED, CODE_ON_OXYGEN, "Patient on oxygen"},
    [SURVEY_OXYGEN_FLOW] = {"oxygenflow", FHIR_LOINC, CODE_OXYGEN_FLOW, "Inhaled oxygen flow rate"},
    [SURVEY_NEWS2] = {"news2", SNOMED, CODE_NEWS2, "NEWS2 total score"},
};

const char *const fhir_statuses[FHIR_STATUS_COUNT] = {"final", "preliminary", "entered-in-error"};

/* `codes` holds one or two. */
static void concept_write(struct json *json, const char *key, const char *system,
                          const char *const codes[2], const char *text)
{
    json_object(json, key);
    json_array(json, "coding");
    for (int i = 0; i < 2 && codes[i]; i++) {
        json_object(json, NULL);
        json_text(json, "system", system);
        json_text(json, "code", codes[i]);
        json_object_end(json);
    }
    json_array_end(json);
    json_text(json, "text", text);
    json_object_end(json);
}

static void reference_write(struct json *json, const char *key, const char *type, int64_t id)
{
    char reference[FHIR_ID_SIZE];
    if (!id)
        return;
    snprintf(reference, sizeof reference, "%s/%ld", type, id);
    json_object(json, key);
    json_text(json, "reference", reference);
    json_object_end(json);
}

static void resource_start(struct json *json, const char *key, const char *type, int64_t id)
{
    char text[FHIR_ID_SIZE];
    snprintf(text, sizeof text, "%ld", id);
    json_object(json, key);
    json_text(json, "resourceType", type);
    json_text(json, "id", text);
}

static void value_write(struct json *json, enum vital vital, int value, const char *unit)
{
    if (!value) {
        concept_write(json, "dataAbsentReason",
                      "http://terminology.hl7.org/CodeSystem/data-absent-reason", CODE("unknown"),
                      "Not measured");
        return;
    }
    json_object(json, "valueQuantity");
    json_vital(json, "value", vital, value);
    json_text(json, "unit", vital_unit(vital));
    json_text(json, "system", "http://unitsofmeasure.org");
    json_text(json, "code", unit);
    json_object_end(json);
}

/* The profile requires the first two. A mean that the station derived is not an observation. */
static void pressures_write(struct json *json, const struct reading *reading, const char *unit)
{
    static const char *const codes[] = {"8480-6", "8462-4", "8478-0"};
    bool has_mean = reading->values[VITAL_MAP] && !reading->map_derived;
    json_array(json, "component");
    for (int vital = VITAL_SYS; vital <= (has_mean ? VITAL_MAP : VITAL_DIA); vital++) {
        json_object(json, NULL);
        concept_write(json, "code", FHIR_LOINC, CODE(codes[vital]), vital_label(vital));
        value_write(json, vital, reading->values[vital], unit);
        json_object_end(json);
    }
    json_array_end(json);
}

static void note_write(struct json *json, const struct reading *reading)
{
    const char *text = reading->voided.time ? reading->voided.note : reading->reasons;
    if (!*text)
        return;
    json_array(json, "note");
    json_object(json, NULL);
    json_text(json, "text", text);
    json_object_end(json);
    json_array_end(json);
}

static void profile_write(struct json *json, const struct fhir_sign *sign)
{
    char profile[sizeof FHIR_PROFILES + FHIR_ID_SIZE];
    snprintf(profile, sizeof profile, FHIR_PROFILES "%s", sign->profile);
    json_object(json, "meta");
    json_array(json, "profile");
    json_text(json, NULL, profile);
    json_array_end(json);
    json_object_end(json);
}

unsigned fhir_kinds_of(const struct reading *reading, const struct observation_set *set)
{
    const bool surveyed[SURVEY_COUNT] = {
        [SURVEY_CONSCIOUSNESS] = set->observed[OBSERVED_CONSCIOUSNESS],
        [SURVEY_ON_OXYGEN] = set->observed[OBSERVED_BREATHING],
        [SURVEY_OXYGEN_FLOW] = set->observed[OBSERVED_OXYGEN_FLOW],
        [SURVEY_NEWS2] = set->scored && observation_set_is_complete(set)};
    unsigned kinds = 0;
    for (int kind = 0; kind < FHIR_KIND_COUNT; kind++)
        if (kind < FHIR_SIGN_COUNT ? reading_vitals(reading) & fhir_signs[kind].vitals
                                   : surveyed[kind - FHIR_SIGN_COUNT])
            kinds |= 1u << kind;
    return kinds;
}

char *fhir_observation_id(char id[FHIR_ID_SIZE], int64_t reading, int kind)
{
    snprintf(id, FHIR_ID_SIZE, "%ld-%s", reading,
             kind < FHIR_SIGN_COUNT ? fhir_signs[kind].profile
                                    : fhir_surveys[kind - FHIR_SIGN_COUNT].name);
    return id;
}

static void category_write(struct json *json, const char *code, const char *text)
{
    json_array(json, "category");
    concept_write(json, NULL, FHIR_CATEGORIES, CODE(code), text);
    json_array_end(json);
}

static void sign_write(struct json *json, const struct reading *reading,
                       const struct fhir_sign *sign)
{
    profile_write(json, sign);
    category_write(json, "vital-signs", "Vital Signs");
    concept_write(json, "code", FHIR_LOINC, sign->codes, sign->text);
    if (vital_is_pressure(sign->vital))
        pressures_write(json, reading, sign->unit);
    else
        value_write(json, sign->vital, reading->values[sign->vital], sign->unit);
}

static void quantity_write(struct json *json, double value, const char *unit)
{
    json_object(json, "valueQuantity");
    json_number(json, "value", value, 1);
    json_text(json, "unit", unit);
    json_text(json, "system", "http://unitsofmeasure.org");
    json_text(json, "code", unit);
    json_object_end(json);
}

static void score_write(struct json *json, const struct observation_set *set)
{
    const char *const codes[NEWS2_PART_COUNT] = {
        [NEWS2_RESP] = "1104301000000104",
        [NEWS2_SPO2] = set->spo2_scale == 2 ? "1104321000000108" : "1104311000000102",
        [NEWS2_OXYGEN] = "1104331000000105",
        [NEWS2_SYS] = "1104341000000101",
        [NEWS2_PULSE] = "1104351000000103",
        [NEWS2_CONSCIOUSNESS] = "1104361000000100",
        [NEWS2_TEMP] = "1104371000000107"};
    struct news2 score = observation_set_score(set);
    quantity_write(json, score.total, "{score}");
    json_array(json, "component");
    for (int part = 0; part < NEWS2_PART_COUNT; part++) {
        json_object(json, NULL);
        concept_write(json, "code", SNOMED, CODE(codes[part]), news2_part_names[part]);
        quantity_write(json, score.points[part], "{score}");
        json_object_end(json);
    }
    json_array_end(json);
}

static void survey_write(struct json *json, const struct observation_set *set, enum survey kind)
{
    const struct fhir_survey *survey = &fhir_surveys[kind];
    int level = set->observed[OBSERVED_CONSCIOUSNESS];
    category_write(json, "survey", "Survey");
    concept_write(json, "code", survey->system, CODE(survey->code), survey->text);
    if (kind == SURVEY_CONSCIOUSNESS)
        concept_write(json, "valueCodeableConcept", SNOMED, CODE(consciousness_codes[level]),
                      consciousness_names[level]);
    else if (kind == SURVEY_ON_OXYGEN)
        json_bool(json, "valueBoolean", set->observed[OBSERVED_BREATHING] == BREATHING_OXYGEN);
    else if (kind == SURVEY_OXYGEN_FLOW)
        quantity_write(json, (double)set->observed[OBSERVED_OXYGEN_FLOW] / OXYGEN_FLOW_STEPS,
                       "L/min");
    else
        score_write(json, set);
}

static void performer_write(struct json *json, const char *name)
{
    if (!*name)
        return;
    json_array(json, "performer");
    json_object(json, NULL);
    json_text(json, "display", name);
    json_object_end(json);
    json_array_end(json);
}

void fhir_observation_write(struct json *json, const char *key, const struct reading *reading,
                            const struct observation_set *set, int kind, int64_t cuff)
{
    char id[FHIR_ID_SIZE];
    json_object(json, key);
    json_text(json, "resourceType", "Observation");
    json_text(json, "id", fhir_observation_id(id, reading->id, kind));
    json_text(json, "status",
              fhir_statuses[reading->voided.time ? 2 : reading->verdict == VERDICT_SUSPECT]);
    reference_write(json, "subject", "Patient", reading->patient);
    json_time(json, "effectiveDateTime", reading->time);
    json_time(json, "issued", reading->received);
    performer_write(json, set->by);
    note_write(json, reading);
    reference_write(json, "device", "Device", cuff);
    if (kind < FHIR_SIGN_COUNT)
        sign_write(json, reading, &fhir_signs[kind]);
    else
        survey_write(json, set, kind - FHIR_SIGN_COUNT);
    json_object_end(json);
}

void fhir_patient_write(struct json *json, const char *key, const struct patient *patient)
{
    resource_start(json, key, "Patient", patient->id);
    if (*patient->mrn) {
        json_array(json, "identifier");
        json_object(json, NULL);
        concept_write(json, "type", "http://terminology.hl7.org/CodeSystem/v2-0203", CODE("MR"),
                      "Medical record number");
        json_text(json, "value", patient->mrn);
        json_object_end(json);
        json_array_end(json);
    }
    json_array(json, "name");
    json_object(json, NULL);
    json_text(json, "text", patient->name);
    json_object_end(json);
    json_array_end(json);
    if (*patient->born)
        json_text(json, "birthDate", patient->born);
    json_object_end(json);
}

void fhir_device_write(struct json *json, const char *key, const struct cuff *cuff, int64_t wearer)
{
    resource_start(json, key, "Device", cuff->id);
    json_array(json, "identifier");
    json_object(json, NULL);
    json_text(json, "value", cuff->device);
    json_object_end(json);
    json_array_end(json);
    concept_write(json, "type", "urn:iso:std:iso:11073:10101", CODE("528391"),
                  "Blood pressure monitor");
    reference_write(json, "patient", "Patient", wearer);
    json_object_end(json);
}

static const char *issue_code(enum problem_kind kind)
{
    switch (kind) {
    case PROBLEM_UNAUTHENTICATED:
        return "login";
    case PROBLEM_FORBIDDEN:
        return "forbidden";
    case PROBLEM_NOT_FOUND:
        return "not-found";
    case PROBLEM_METHOD:
        return "not-supported";
    case PROBLEM_TOO_MANY:
        return "throttled";
    case PROBLEM_UNAVAILABLE:
        return "transient";
    default:
        return "invalid";
    }
}

void fhir_outcome_write(struct json *json, const struct problem *problem)
{
    json_object(json, NULL);
    json_text(json, "resourceType", "OperationOutcome");
    json_array(json, "issue");
    json_object(json, NULL);
    json_text(json, "severity", "error");
    json_text(json, "code", issue_code(problem->kind));
    json_text(json, "diagnostics", problem->detail);
    json_object_end(json);
    json_array_end(json);
    json_object_end(json);
}
