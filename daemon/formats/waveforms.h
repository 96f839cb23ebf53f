/* Waveforms in JSON: snippets in, and signals with their analysis out. */
#pragma once

#include "daemon/formats/json_reader.h"
#include "daemon/formats/json_writer.h"
#include "daemon/ward/waveforms.h"
#include "proto/signal.h"
#include "proto/waveform/nibp.h"

/* Reads a message of the `waveform` topic into a zeroed `snippet`. The caller frees its samples,
 * also on failure. */
bool snippet_decode(struct span text, struct snippet *snippet, struct problem *problem);

/* The members of a cuff analysis that is no refusal. */
void nibp_result_members(struct json *json, const struct nibp_result *result);

/* Adds "advice" if `code` names one of the analysis's refusals. A cuff's own codes add nothing. */
void advice_member(struct json *json, const char *code);

/* A signal with its analysis, sized for a browser. */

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
