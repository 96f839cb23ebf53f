/* [broker] in the settings file. */
#pragma once

#include "daemon/base/address.h"
#include "daemon/base/settings.h"
#include "daemon/mqtt/source_settings.h"

struct broker_login {
    const char *username, *password; /* NULL for none */
};

struct broker_settings {
    struct address address;
    bool tls;
    const char *ca_file; /* NULL for the machine's own authorities */
    const char *prefix;
    struct source_settings sources;
    struct broker_login login;
    struct broker_login second;    /* for a connection beside the one that holds the session */
    struct broker_login enrolment; /* for making logins */
};

void broker_settings_read(struct settings *file, struct broker_settings *settings);
