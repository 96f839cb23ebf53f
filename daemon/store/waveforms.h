/* Waveforms and their samples. */
#pragma once

#include "daemon/base/ids.h"
#include "daemon/store/store.h"
#include "daemon/ward/waveforms.h"

/* Gives a new one its id. */
void store_waveform_save(struct store *store, struct waveform *waveform);
bool store_waveform_load(struct store *store, int64_t id, struct waveform *waveform);

/* The newest with the same device, sent id and signal; or 0. */
int64_t store_waveform_latest(struct store *store, const struct waveform *like);
int64_t store_waveform_of_reading(struct store *store, int64_t reading, enum signal_kind signal);
bool store_reading_has_waveform(struct store *store, int64_t reading);
int64_t store_waveforms_open(struct store *store, const char *device);

/* Visits those with work left, while `visit` returns true; it may change them. Cuffs take turns,
 * so that one with very many holds up no other. */
void store_waveforms_unsettled(struct store *store,
                               bool (*visit)(void *context, struct waveform *waveform),
                               void *context);

/* The reading that it belongs to; 0 if there is none, or if it could be another's.
 * Unless both have a time, a change of wearer between their arrivals keeps them apart. */
int64_t store_waveform_match(struct store *store, const struct waveform *waveform);

/* Deletes up to `most` settled ones that began before `time`, and returns how many. */
int64_t store_waveforms_delete_before(struct store *store, int64_t time, int64_t most);

/* The samples from `start` until `end`, SAMPLE_MISSING in gaps. The caller frees them. */
int32_t *store_samples_load(struct store *store, int64_t waveform, int64_t start, int64_t end);

/* All of them in the signal's unit, NaN in gaps. The caller frees them. */
float *store_values_load(struct store *store, const struct waveform *waveform);

/* Adds those that are not SAMPLE_MISSING, which must be new. Returns how many. */
int64_t store_samples_add(struct store *store, int64_t waveform, int64_t start, int64_t end,
                          const int32_t *samples);

/* Joins neighbouring runs, so that small snippets cost no more than large ones. */
void store_samples_merge(struct store *store, const struct waveform *waveform);
