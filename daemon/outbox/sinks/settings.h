/* The [sink.NAME] sections. */
#pragma once

#include "daemon/base/address.h"
#include "daemon/formats/hl7.h"
#include "daemon/outbox/remote.h"

enum { SINKS_MAX = 8 };

struct sink_settings {
    const char *name;
    const struct sink_kind *kind;
    struct remote remote;
    int64_t failing_after;
    bool from_beginning; /* a new sink starts with what is stored already */

    struct address address; /* for hl7 */
    struct hl7_parties parties;

    const char *site, *secret; /* for influx */
};

struct sinks_settings {
    struct sink_settings each[SINKS_MAX];
    int count;
};

void sinks_settings_read(struct settings *file, struct sinks_settings *settings);
