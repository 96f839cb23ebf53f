/* A message of the `waveform` topic. */
#pragma once

#include "daemon/formats/json_reader.h"
#include "daemon/ward/waveform.h"

/* Fills in a zeroed `snippet`. The caller frees its samples, also on failure. */
bool snippet_decode(struct span text, struct snippet *snippet, struct problem *problem);
