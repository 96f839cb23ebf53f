/* The station's records as JSON. The *_members functions write into an object that the caller has
 * opened, so that it can add more. */
#pragma once

#include "daemon/formats/json_writer.h"
#include "daemon/ward/alarm.h"
#include "daemon/ward/cuff.h"

void reading_members(struct json *json, const struct reading *reading);
void patient_members(struct json *json, const struct patient *patient, bool wears_cuff);
void cuff_members(struct json *json, const struct cuff *cuff);
void limits_json(struct json *json, const char *key, const struct limits *limits);

/* A note is free text and may name the patient, so events go without. */
void alarm_members(struct json *json, const struct alarm *alarm, bool with_note);

/* {"type":…,"timestamp":…,"data":ALARM} */
void alarm_event_json(struct json *json, enum alarm_event event, int64_t time,
                      const struct alarm *alarm);
