#pragma once

#include "daemon/formats/json_writer.h"
#include "daemon/station/settings.h"
#include "daemon/store/store.h"

/* Writes `last_news2` and `observations_due`. Both are null where NEWS2 does not suit. */
void observations_members(struct json *json, struct store *store,
                          const struct station_settings *settings, const struct patient *patient,
                          int64_t now);
