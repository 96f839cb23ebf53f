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

void broker_settings_read(struct settings *file, struct broker_settings *settings);
