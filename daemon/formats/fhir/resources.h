/* The station's records as FHIR R4 resources. FHIR has no nulls, empty strings or empty arrays, so
 * what is not known is left out. Each `key` is as in json_writer.h. */
#pragma once

#include "daemon/base/problem.h"
#include "daemon/formats/json_writer.h"
#include "daemon/ward/cuffs.h"
#include "daemon/ward/observations.h"
#include "daemon/ward/patients.h"

#define FHIR_MEDIA_TYPE "application/fhir+json"
#define FHIR_LOINC "http://loinc.org"
#define FHIR_CATEGORIES "http://terminology.hl7.org/CodeSystem/observation-category"
#define FHIR_PROFILES "http://hl7.org/fhir/StructureDefinition/"

/* A reading gives one Observation for each of these that it has a value for. */
struct fhir_sign {
    const char *profile; /* also ends the Observation's id */
    enum vital vital;    /* VITAL_SYS for the three pressures */
    unsigned vitals;
    const char *text, *unit;
    const char *codes[2]; /* LOINC; the second may be NULL */
};

enum { FHIR_SIGN_COUNT = VITAL_COUNT - 2 }; /* the three pressures share one */
extern const struct fhir_sign fhir_signs[];

/* And a nurse's set gives one for each of these. */
enum survey {
    SURVEY_CONSCIOUSNESS,
    SURVEY_ON_OXYGEN,
    SURVEY_OXYGEN_FLOW,
    SURVEY_NEWS2,
    SURVEY_COUNT
};

struct fhir_survey {
    const char *name; /* ends the Observation's id */
    const char *system, *code, *text;
};

extern const struct fhir_survey fhir_surveys[SURVEY_COUNT];

/* The kinds of Observation are numbered: first the signs, then the surveys. */
enum { FHIR_KIND_COUNT = FHIR_SIGN_COUNT + SURVEY_COUNT, FHIR_SIGNS = (1 << FHIR_SIGN_COUNT) - 1 };

/* Those that a reading and its set, which may be {0}, give; as bits. */
unsigned fhir_kinds_of(const struct reading *reading, const struct observation_set *set);

enum { FHIR_ID_SIZE = 48 };

/* For an accepted, a suspect and a voided reading. */
enum { FHIR_STATUS_COUNT = 3 };
extern const char *const fhir_statuses[FHIR_STATUS_COUNT];

/* An Observation's id, such as 12-bp. Returns `id`. */
char *fhir_observation_id(char id[FHIR_ID_SIZE], int64_t reading, int kind);

/* The reading must have a patient. `cuff` is the id of the one that measured it, or 0. */
void fhir_observation_write(struct json *json, const char *key, const struct reading *reading,
                            const struct observation_set *set, int kind, int64_t cuff);

void fhir_patient_write(struct json *json, const char *key, const struct patient *patient);

/* `wearer` is a patient's id, or 0. */
void fhir_device_write(struct json *json, const char *key, const struct cuff *cuff, int64_t wearer);

/* A problem as an OperationOutcome. */
void fhir_outcome_write(struct json *json, const struct problem *problem);
