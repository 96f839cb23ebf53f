/* What the board shows of a quieter ward. */
#pragma once

#include "daemon/formats/json_writer.h"
#include "daemon/store/store.h"
#include "daemon/ward/patients.h"

/* Writes "close_watch" and "limits_suggested" into a patient's tile. */
void quiet_members(struct json *json, struct store *store, const struct patient *patient,
                   int64_t now);
