/* How far each sink has followed the readings and their corrections, and what comes next. */
#pragma once

#include "daemon/store/readings.h"
#include "daemon/ward/sinks.h"

enum { SINK_NAME_MAX = 48, SINK_ERROR_SIZE = 400 };

/* The ids of the last of each that were dealt with. */
struct sink_position {
    int64_t reading, correction;
};

struct sink_state {
    char name[SINK_NAME_MAX + 1], kind[16];
    struct sink_position position;
    int64_t delivered; /* when the receiver last took something, or 0 */
    int64_t refused;   /* how many changes were given up */
    bool failing;
    char error[SINK_ERROR_SIZE]; /* the last one, even if it has passed */
    int64_t error_time;
};

/* Fills in the state that has this name and kind. False if there is none. */
bool store_sink_load(struct store *store, struct sink_state *state);

/* The sink in use that has this name. False if there is none. */
bool store_sink_find(struct store *store, const char *name, struct sink_state *state);

/* Also marks the sink as in use. */
void store_sink_save(struct store *store, const struct sink_state *state);

/* Marks all as out of use. */
void store_sinks_retire(struct store *store);

struct sink_lag {
    int64_t readings, corrections;
    int64_t since; /* when the oldest of them was stored, or 0 */
};

typedef void sink_visitor(void *context, const struct sink_state *state,
                          const struct sink_lag *lag);

/* Those in use, by name. */
void store_sinks_list(struct store *store, sink_visitor *visit, void *context);

/* The position of a sink that has nothing to do. */
struct sink_position store_sink_end(struct store *store);

struct correction_entry {
    int64_t id, reading, from_patient, to_patient;
    enum correction kind;
    char from_mrn[MRN_MAX + 1];
};

/* The first correction after `id`. False if there is none. */
bool store_correction_after(struct store *store, int64_t id, struct correction_entry *entry);

/* These return an id, or 0: of the first reading after `id`, and of a reading's last correction. */
int64_t store_reading_after(struct store *store, int64_t id);
int64_t store_reading_revision(struct store *store, int64_t reading);

/* Changes that a sink holds back: those that were refused, and those in line behind one. */

struct parked {
    int64_t id;
    char sink[SINK_NAME_MAX + 1];
    char mrn[MRN_MAX + 1]; /* which names its line; "" if it is in none */
    int64_t patient, reading, revision;
    enum change_kind kind;
    bool unsure; /* the receiver may have it all the same */
    int64_t since, attempts;
    char error[SINK_ERROR_SIZE];
    int64_t due; /* steady */
};

/* Puts it at the end of its line, unless its reading or patient is gone or being erased. */
bool store_parked_add(struct store *store, const struct sink_state *sink,
                      const struct parked *parked);
bool store_parked_load(struct store *store, int64_t id, struct parked *parked);

/* Saves what an attempt changes. False if it is no longer there. */
bool store_parked_save(struct store *store, const struct parked *parked);

/* Deletes it; with `whole_patient`, all that its sink holds of its patient. Returns how many. */
int64_t store_parked_delete(struct store *store, int64_t id, bool whole_patient);

/* Deletes what would put the reading into the record from which `withdrawal` takes it. */
void store_parked_supersede(struct store *store, const struct sink_state *sink,
                            const struct parked *withdrawal);

/* Whether what `withdrawal` takes back is still parked, and has surely never arrived. */
bool store_parked_is_unsent(struct store *store, const struct sink_state *sink,
                            const struct parked *withdrawal);

/* Up to `most` that are first in their line and due, the longest due being chosen. */
struct ids store_parked_due(struct store *store, const struct sink_state *sink, int64_t steady,
                            int64_t most);

/* The id that follows `after` in a record number's line, or 0. */
int64_t store_parked_next(struct store *store, const struct sink_state *sink, const char *mrn,
                          int64_t after);

/* Makes the first of each line due. */
void store_parked_hasten(struct store *store, const struct sink_state *sink);

/* Notes that any of them may have arrived. */
void store_parked_doubt(struct store *store, const struct sink_state *sink);

bool store_parked_any(struct store *store, const struct sink_state *sink);
int64_t store_parked_count(struct store *store, const struct sink_state *sink);

typedef void parked_visitor(void *context, const struct parked *parked);

/* Those of the sinks in use, or of the one called `sink`, in the order of their parking. */
void store_parked_list(struct store *store, const char *sink, struct page *page,
                       parked_visitor *visit, void *context);
