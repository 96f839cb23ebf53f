/* Patients' monitoring switches, their next deadlines, repeat measurements, and which screens are
 * watching. Times are steady unless they say otherwise. */
#pragma once

#include "daemon/base/ids.h"
#include "daemon/store/store.h"
#include "daemon/ward/monitoring.h"

/* Gives the defaults where nothing was saved. */
void store_monitoring_load(struct store *store, int64_t patient, struct monitoring *monitoring);
void store_monitoring_save(struct store *store, int64_t patient,
                           const struct monitoring *monitoring);

/* For the end of a stay. */
void store_monitoring_forget(struct store *store, int64_t patient);

/* Sets when the patient is next looked at, which may be NO_DEADLINE. */
void store_look_set(struct store *store, int64_t patient, int64_t time);

/* Up to `most` patients whose look is due, the longest waiting first. */
struct ids store_looks_due(struct store *store, int64_t now, int most);

/* The latest wall time, from `from` to `to`, of the patient's live pressures that were stored after
 * the reading `after`; or 0. */
int64_t store_pressure_stored_after(struct store *store, int64_t patient, int64_t after,
                                    int64_t from, int64_t to);

struct repeat {
    int64_t patient;
    char device[DEVICE_MAX + 1];
};

/* Also forgets the patient's repeats that were due over an hour before. */
void store_repeat_add(struct store *store, const struct repeat *repeat, int64_t due);

/* Forgets those that wait for this cuff. */
void store_repeats_cancel(struct store *store, const char *device);

/* How many of the patient's repeats were or are due after `since`. */
int64_t store_repeats_since(struct store *store, int64_t patient, int64_t since);

/* Takes one repeat that is due off the waiting list, as made `now`. */
bool store_repeat_take(struct store *store, int64_t now, struct repeat *repeat);

/* Notes a screen on `ward`, or on all for "", and forgets those last seen before `stale`. */
void store_display_note(struct store *store, const char *ward, int64_t now, int64_t stale);

struct watched_ward {
    char name[WARD_MAX + 1];
    bool occupied;
    int64_t seen; /* by a screen, or 0. Patients with no ward are on every screen. */
};

/* Visits each ward that has an open no_display alarm and, if `occupied_too`, each with patients. */
void store_wards_watched(struct store *store, bool occupied_too,
                         void (*visit)(void *context, const struct watched_ward *ward),
                         void *context);
