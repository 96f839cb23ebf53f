/* The station's records as JSON. The *_members functions write into an object that the caller has
 * opened, so that it can add more. */
#pragma once

#include "daemon/formats/json_reader.h"
#include "daemon/formats/json_writer.h"
#include "daemon/ward/alarms.h"
#include "daemon/ward/cuffs.h"
#include "daemon/ward/monitoring.h"
#include "daemon/ward/patients.h"

void reading_members(struct json *json, const struct reading *reading);
void patient_members(struct json *json, const struct patient *patient, bool wears_cuff);
void cuff_members(struct json *json, const struct cuff *cuff);
void limits_json(struct json *json, const char *key, const struct limits *limits);

/* A note is free text and may name the patient, so events go without. */
void alarm_members(struct json *json, const struct alarm *alarm, bool with_note);

/* {"type":…,"timestamp":…,"data":ALARM} */
void alarm_event_json(struct json *json, enum alarm_event event, int64_t time,
                      const struct alarm *alarm);

/* Each writes one member, "away" or "news2", which is null where there is nothing to tell. */
void away_json(struct json *json, const struct monitoring *monitoring);
void news2_json(struct json *json, const struct news2 *score);

/* Takes `oxygen`, `consciousness` and `spo2_scale` out of what a nurse has entered. */
void observations_read(struct fields *fields, int observed[OBSERVATION_COUNT]);

/* Writes those that are given, as members. */
void observations_json(struct json *json, const int observed[OBSERVATION_COUNT]);

/* Writes null for NULL. */
void pause_json(struct json *json, const char *key, const struct pause *pause);

/* What a request may say about a patient. Whatever it does not name stays as it is. */

void patient_fields_read(struct fields *fields, int64_t now, struct patient *patient);

/* {"sys":{"low":100,"high":null},…}. The order of the limits is not checked here. */
void limits_fields_read(struct fields *fields, struct limits *limits);
