/* A cuff's trace with its analysis, sized for a browser. */
#pragma once

#include "daemon/formats/json_writer.h"
#include "proto/waveform/nibp.h"

enum { TRACE_POINTS_MAX = 6000 };

/* Runs the analysis over the samples, of which NaN is a missing one. `settings` must be valid. */
struct nibp_result trace_measure(struct nibp *nibp, const struct nibp_settings *settings,
                                 const float *samples, size_t count);

/* Writes "result", or "refusal" with its code and advice. */
void outcome_members(struct json *json, const struct nibp_result *result);

/* The ramp, the pulses, the beats, the envelope and the outcome. It is too slow for the loop. */
void trace_members(struct json *json, const struct nibp_settings *settings, const float *samples,
                   size_t count);
