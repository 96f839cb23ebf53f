/* Being away, and NEWS2, in JSON. */
#pragma once

#include "daemon/formats/fields.h"
#include "daemon/formats/json_writer.h"
#include "daemon/ward/monitoring.h"

/* Each writes one member, "away" or "news2", which is null where there is nothing to tell. */
void away_json(struct json *json, const struct monitoring *monitoring);
void news2_json(struct json *json, const struct news2 *score);

/* Takes `oxygen`, `consciousness` and `spo2_scale` out of what a nurse has entered. */
void observations_read(struct fields *fields, int observed[OBSERVATION_COUNT]);

/* Writes those that are given, as members. */
void observations_json(struct json *json, const int observed[OBSERVATION_COUNT]);
