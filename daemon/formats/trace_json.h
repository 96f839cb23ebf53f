/* A signal with its analysis, sized for a browser. */
#pragma once

#include "daemon/formats/json_writer.h"
#include "proto/signal.h"
#include "proto/waveform/nibp.h"

/* A strip needs more: a QRS complex is over in a tenth of a second. */
enum { TRACE_POINTS_MAX = 6000, STRIP_POINTS_MAX = 60000 };

/* Runs the analysis over the samples, of which NaN is a missing one. `settings` must be valid. */
struct nibp_result trace_measure(struct nibp *nibp, const struct nibp_settings *settings,
                                 const float *samples, size_t count);

/* Writes "result", or "refusal" with its code and advice. */
void outcome_members(struct json *json, const struct nibp_result *result);

/* Writes "gaps": the stretches of missing samples, as [from, to] in seconds. */
void gaps_member(struct json *json, const float *samples, size_t count, double rate);

/* An ECG or PPG strip, its beats, and its rate or refusal. */
void strip_members(struct json *json, enum signal_kind signal, const float *samples, size_t count,
                   double rate);

/* The ramp, the pulses, the beats, the envelope and the outcome. It is too slow for the loop. */
void trace_members(struct json *json, const struct nibp_settings *settings, const float *samples,
                   size_t count);
