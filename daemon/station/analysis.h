/* Closes waveforms that have gone quiet, joins them to their readings, and analyses cuff traces on
 * a worker. What is still to do is in the database, and a trace is settled in the transaction that
 * stores its outcome, so a crash neither loses nor repeats one. */
#pragma once

#include <systemd/sd-event.h>

#include "daemon/station/station.h"
#include "daemon/ward/waveforms.h"

/* The `chosen` settings, with the waveform's rate and its cuff's category. */
struct nibp_settings analysis_settings_for(struct store *store, const struct nibp_settings *chosen,
                                           const struct waveform *waveform);

struct analysis_queue *analysis_start(sd_event *loop, struct station *station);

/* Call it after each of the station's ticks. */
void analysis_tick(struct analysis_queue *queue);

/* Finishes the analyses in hand. Takes NULL. */
void analysis_stop(struct analysis_queue *queue);
