/* What the ward board shows, as JSON. */
#pragma once

#include "daemon/formats/json_writer.h"
#include "daemon/http/request.h"

/* A patient, with their limits, cuffs, latest values and recent pressures. */
void board_tile(struct json *json, struct store *store, const struct station *station,
                const struct patient *patient);

/* "wards": every ward, with its beds in order. */
void board_wards(struct json *json, struct store *store);

/* Answers with the whole state of the ward that the request names, or of all. */
bool board_answer(struct request *request);
