/* The station's records as FHIR R4 resources. FHIR has no nulls, empty strings or empty arrays, so
 * what is not known is left out. Each `key` is as in json_writer.h. */
#pragma once

#include "daemon/base/problem.h"
#include "daemon/formats/json_writer.h"
#include "daemon/ward/cuffs.h"
#include "daemon/ward/patients.h"
#include "daemon/ward/readings.h"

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

enum { FHIR_ID_SIZE = 48 };

/* For an accepted, a suspect and a voided reading. */
enum { FHIR_STATUS_COUNT = 3 };
extern const char *const fhir_statuses[FHIR_STATUS_COUNT];

/* An Observation's id, such as 12-bp. Returns `id`. */
char *fhir_observation_id(char id[FHIR_ID_SIZE], int64_t reading, const struct fhir_sign *sign);

/* The reading must have a patient. `cuff` is the id of the one that measured it, or 0. */
void fhir_observation_write(struct json *json, const char *key, const struct reading *reading,
                            const struct fhir_sign *sign, int64_t cuff);

void fhir_patient_write(struct json *json, const char *key, const struct patient *patient);

/* `wearer` is a patient's id, or 0. */
void fhir_device_write(struct json *json, const char *key, const struct cuff *cuff, int64_t wearer);

/* A problem as an OperationOutcome. */
void fhir_outcome_write(struct json *json, const struct problem *problem);
