/* The stages of a strip: samples become activity, activity becomes beats, and beats a rhythm. */
#pragma once

#include "proto/waveform/strip.h"

void strip_filter_start(struct strip *strip);
void strip_filter_add(struct strip *strip, float sample);

/* Follows the filter's newest output, and passes on each beat once its neighbours are known. */
void strip_peaks_add(struct strip *strip, uint32_t now_ms);
void strip_peaks_finish(struct strip *strip, uint32_t now_ms);

void strip_rhythm_add(struct strip_rhythm *rhythm, const struct strip_peak *beat);
struct strip_result strip_rhythm_judge(const struct strip *strip, uint32_t length_ms);
