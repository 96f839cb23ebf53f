/* A pause as JSON. */
#pragma once

#include "daemon/formats/json_writer.h"
#include "daemon/ward/pause.h"

/* Writes null for NULL. */
void pause_json(struct json *json, const char *key, const struct pause *pause);
