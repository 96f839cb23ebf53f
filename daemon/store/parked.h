/* Changes that a sink holds back: those that were refused, and those in line behind one. */
#pragma once

#include "daemon/store/sinks.h"
#include "daemon/ward/change.h"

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
