/* Snippets are put together into waveforms. */
#pragma once

#include "daemon/station/readings.h"
#include "daemon/ward/waveforms.h"
#include "proto/waveform/nibp.h"

/* Takes a message of the `waveform` topic. */
void station_take_snippet(struct station *station, const struct arrival *arrival);

/* Ends an open waveform, and saves it. */
void station_waveform_close(struct station *station, struct waveform *waveform,
                            enum waveform_state state);

/* Takes in the reading that a cuff has left to the station: `result`, or a failure with `error`. It
 * is for the caller to save the waveform. */
void station_waveform_derive(struct station *station, struct waveform *waveform,
                             const struct nibp_result *result, const char *error);
