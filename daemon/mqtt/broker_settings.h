/* [broker] in the settings file. */
#pragma once

#include "daemon/base/address.h"
#include "daemon/base/settings.h"
#include "daemon/mqtt/source_settings.h"

struct broker_settings {
    struct address address;
    bool tls;
    const char *ca_file; /* NULL for the machine's own authorities */
    const char *prefix;
    const char *username, *password; /* NULL for none */
    struct source_settings sources;
    const char *enrolment_password; /* for `cuffd device` */
};

/* A format that takes TOPIC_PREFIX_MAX. */
#define BROKER_PREFIX_RULE "a topic of at most %d bytes, with no wildcard and no slash at its end"
bool broker_prefix_valid(const char *prefix);

void broker_settings_read(struct settings *file, struct broker_settings *settings);
