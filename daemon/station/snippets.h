/* Snippets are put together into waveforms. */
#pragma once

#include "daemon/station/intake.h"
#include "daemon/ward/waveform.h"

/* Takes a message of the `waveform` topic. */
void station_take_snippet(struct station *station, const struct arrival *arrival);

/* Ends an open waveform, and saves it. */
void station_waveform_close(struct station *station, struct waveform *waveform,
                            enum waveform_state state);
