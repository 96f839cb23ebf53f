/* How far each sink has followed the readings and their corrections, and what comes next. */
#pragma once

#include "daemon/store/readings.h"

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
