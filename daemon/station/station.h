/* The station: one function for each thing that can happen, spread over this folder by subject.
 *
 * - Everything happens between station_begin() and station_commit(), on the event loop's thread.
 * - The store is the only state, so a rollback leaves nothing to undo here.
 * - What the world should hear is gathered as events, and told only once the commit has succeeded.
 */
#pragma once

#include "daemon/base/clock.h"
#include "daemon/base/histogram.h"
#include "daemon/station/events.h"
#include "daemon/station/settings.h"
#include "daemon/station/timing.h"
#include "daemon/store/store.h"
#include "daemon/ward/accounts.h"

typedef void event_listener(void *context, const struct event_batch *batch);

enum { LISTENERS_MAX = 16, FAULT_SIZE = 300 };

/* What this run knows of its own hearing, in steady time. */
struct hearing {
    int64_t awaited;   /* since when it has been able to take heartbeats and screens' calls */
    int64_t heartbeat; /* the last to come back, or 0 */
    int64_t since;     /* the end of the last time that no cuff could be heard */
};

struct station {
    struct store *store;
    const struct clock *clock;
    const struct station_settings *settings;
    bool is_shadow; /* see daemon/station/disk_outage.h */

    bool in_transaction;
    struct moment now; /* of the thing that is happening */
    struct event_batch events;
    int64_t began;                 /* steady: when this transaction did */
    struct histogram alarm_delays; /* from then to the commit, for each alarm raised */

    /* Why it is not healthy; "" when it is. */
    char storage_fault[FAULT_SIZE], broker_fault[FAULT_SIZE];
    struct timer *fault_alert; /* where set, made due when writing begins to fail */
    struct hearing hearing;
    struct timing timing;
    int floods; /* senders that are flooding it now */
    unsigned commands_sent;

    struct {
        event_listener *hear;
        void *context;
    } listeners[LISTENERS_MAX];
    int listener_count;
};

/* Starts `clock` from what the store remembers. The arguments must outlive the station. */
struct station *station_new(struct store *store, struct clock *clock,
                            const struct station_settings *settings);
void station_free(struct station *station);

/* A listener is called after each commit, and must not begin a transaction from there. */
void station_listen(struct station *station, event_listener *hear, void *context);

/* Takes away the listener that was given `context`. */
void station_unlisten(struct station *station, const void *context);

void station_begin(struct station *station);

/* False if nothing could be stored; `storage_fault` then says why. */
bool station_commit(struct station *station);

void station_rollback(struct station *station);

/* Records who did what. `action` is a word such as "limits.changed"; `patient` may be 0. */
void station_audit(struct station *station, const struct actor *actor, const char *action,
                   int64_t patient, const char *format, ...) __attribute__((format(printf, 5, 6)));

/* Loads a patient who may be changed: fails if there is none, or they have been discharged. */
bool station_patient_admitted(struct station *station, int64_t id, struct patient *patient,
                              struct problem *problem);
