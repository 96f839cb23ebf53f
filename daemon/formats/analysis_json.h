/* What the cuff analysis says, as JSON. */
#pragma once

#include "daemon/formats/json_writer.h"
#include "proto/waveform/nibp.h"

/* The members of a result that is no refusal. */
void nibp_result_members(struct json *json, const struct nibp_result *result);

/* Adds "advice" if `code` names one of the analysis's refusals. A cuff's own codes add nothing. */
void advice_member(struct json *json, const char *code);
