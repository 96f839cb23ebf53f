/* What differs between kinds of sink. All but `settings_read` runs on the sink's own thread. */
#pragma once

#include "daemon/outbox/sinks/conduit.h"
#include "daemon/ward/sinks.h"

enum outcome {
    OUTCOME_DELIVERED,
    OUTCOME_FAILED,     /* it may pass, so the same is tried until it does */
    OUTCOME_UNANSWERED, /* it was sent, and no answer came */
    OUTCOME_REFUSED,    /* the receiver finds fault with this very shipment */
};

/* What is sent in one go. */
struct shipment {
    struct buffer text;
    char id[HL7_ID_SIZE]; /* that its acknowledgement must carry, where there is one */
};

struct sink_kind {
    const char *name;
    bool is_history; /* a new one starts from the beginning, unless told otherwise */
    bool batches;    /* a shipment may hold many changes */

    void (*settings_read)(struct settings *file, const char *section, struct sink_settings *sink);

    /* Adds the change, if it is of any use to this kind. */
    void (*pack)(const struct conduit *conduit, const struct change *change,
                 struct shipment *shipment);

    /* Unless it is delivered, `conduit->error` says why. */
    enum outcome (*send)(struct conduit *conduit, const struct shipment *shipment);

    /* At the end of each round. */
    void (*close)(struct conduit *conduit);
};

extern const struct sink_kind hl7_sink, influx_sink;
