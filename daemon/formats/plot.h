/* A recording and its analysis as an SVG picture. */
#pragma once

#include "daemon/base/buffer.h"
#include "proto/waveform/nibp.h"

struct trace_plot {
    const char *title; /* plain text, in UTF-8 */
    const char *label; /* what the samples are */
    const float *samples;
    size_t count; /* at least 2, and all finite */
    int rate;
};

/* The samples alone. */
void trace_plot_strip(struct buffer *svg, const struct trace_plot *plot);

/* The cuff pressure, its pulses with the beats used and refused, and the envelope with the result.
 * `result` is what nibp_measure() last gave for `nibp`. */
void trace_plot_cuff(struct buffer *svg, const struct trace_plot *plot, const struct nibp *nibp,
                     const struct nibp_result *result);
