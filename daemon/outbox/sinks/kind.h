/* The kinds of sink: what differs between them, and the connection that they share. */
#pragma once

#include <stdatomic.h>

#include "daemon/base/clock.h"
#include "daemon/outbox/sinks/settings.h"
#include "daemon/store/sinks.h"
#include "daemon/ward/observations.h"
#include "daemon/ward/sinks.h"

/* A sink's way to its receiver, through libcurl. Its calls block, so it belongs to the sink's own
 * thread; only receiver_interrupt() is for another. */
struct receiver {
    const struct sink_settings *settings;
    const struct clock *clock;
    int64_t station;
    _Atomic int64_t interrupted; /* when, by the steady clock, or 0 */

    CURL *curl; /* NULL while it is closed */
    char error[SINK_ERROR_SIZE];
    bool unsure;         /* the last payload may have arrived, whatever the outcome */
    int64_t retry_after; /* how long the receiver asked to be left alone, or 0 */
};

/* Makes `receiver->curl`, with what every kind needs set. */
void receiver_open(struct receiver *receiver);
void receiver_close(struct receiver *receiver);

/* Runs the transfer. */
bool receiver_perform(struct receiver *receiver);

/* Sets `receiver->error`, and returns false. */
bool receiver_fail(struct receiver *receiver, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Has any wait end soon. What is under way gets a moment, so that it need not be sent twice. */
void receiver_interrupt(struct receiver *receiver);
bool receiver_must_give_up(const struct receiver *receiver);

enum outcome {
    OUTCOME_DELIVERED,
    OUTCOME_FAILED,     /* it may pass, so the same is tried until it does */
    OUTCOME_UNANSWERED, /* it was sent, and no answer came */
    OUTCOME_REFUSED,    /* the receiver finds fault with this very payload */
};

/* What is sent in one go. */
struct payload {
    struct buffer text;
    char id[HL7_ID_SIZE]; /* that its acknowledgement must carry, where there is one */
};

/* All but `settings_read` runs on the sink's own thread. */
struct sink_kind {
    const char *name;
    bool is_history; /* a new one starts from the beginning, unless told otherwise */
    bool batches;    /* a payload may hold many changes */

    void (*settings_read)(struct settings *file, const char *section, struct sink_settings *sink);

    /* Adds the change, if it is of any use to this kind. `set` is its reading's, or {0}. */
    void (*pack)(const struct receiver *receiver, const struct change *change,
                 const struct observation_set *set, struct payload *payload);

    /* Unless it is delivered, `receiver->error` says why. */
    enum outcome (*send)(struct receiver *receiver, const struct payload *payload);

    /* At the end of each pass. */
    void (*close)(struct receiver *receiver);
};

extern const struct sink_kind hl7_sink, influx_sink;
