/* Blood pressure from a cuff's pressure trace (NIBP), for the node and the station alike.
 *
 *     struct nibp nibp;
 *     nibp_start(&nibp, &(struct nibp_settings){.rate_hz = 100});
 *     while (sampling)
 *         if (nibp_add(&nibp, mmhg) && nibp_has_enough(&nibp))
 *             break;
 *     struct nibp_result result = nibp_measure(&nibp);
 *
 * No heap, no OS, no libm and no double. Pressures are in mmHg above the atmosphere. If the cuff
 * is pumped up more than once, the last time counts. docs/analysis.md explains the method. */
#pragma once

#include "proto/waveform/nibp/state.h"
#include "proto/waveform/nibp/types.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Begins a recording. Returns false if a setting is out of range; `nibp` is then unfit for use. */
bool nibp_start(struct nibp *nibp, const struct nibp_settings *settings);

/* Takes the next sample; NaN stands for a missing one. Returns true on each good beat, about a
 * second after it happened. Samples beyond SIGNAL_SECONDS_MAX are ignored. */
bool nibp_add(struct nibp *nibp, float mmhg);

/* The same for a board with a second channel. `pulses` is that channel divided by its gain, so in
 * mmHg and rising with the pressure; its offset does not matter. `saturated` says that it is at
 * an end of its range. Use only one of the two functions in a recording. */
bool nibp_add_split(struct nibp *nibp, float mmhg, float pulses, bool saturated);

/* Says that the next `samples` samples are missing. */
void nibp_add_gap(struct nibp *nibp, uint32_t samples);

/* The result of all that has been added. More samples may follow, and it may be asked again.
 * It goes over every beat, so a node should not call it for each sample. */
struct nibp_result nibp_measure(struct nibp *nibp);

/* Whether the cuff may be released: there is a result, and the sweep has gone far enough beyond
 * it that more would add nothing. It costs as much as nibp_measure(). */
bool nibp_has_enough(struct nibp *nibp);

/* For drawing, after nibp_measure(): the beats in order of time, and the envelope in order of
 * rising pressure. Each returns false when `index` is past the last. */
bool nibp_beat(const struct nibp *nibp, size_t index, struct nibp_beat *beat);
bool nibp_envelope_point(const struct nibp *nibp, size_t index, struct nibp_point *point);

/* For drawing: fills `ramp` with `count` values, the trace without its pulses. The pulses are
 * samples[i] - ramp[i]. A missing sample (NaN) is missing in the ramp too. */
void nibp_ramp(const float *samples, size_t count, float rate_hz, float *ramp);

/* Words for messages: "systolic_not_found", "ratio", "used". */
const char *nibp_error_name(enum nibp_error error);
const char *nibp_method_name(enum nibp_method method);
const char *nibp_verdict_name(enum nibp_verdict verdict);

/* What went wrong and what a nurse can do about it, in a sentence or two. */
const char *nibp_error_advice(enum nibp_error error);

/* The method with that name, or -1. */
int nibp_method_find(const char *name);
