/* [broker] and [source.NAME] in the settings file. */
#pragma once

#include "daemon/base/address.h"
#include "daemon/base/settings.h"
#include "daemon/formats/mapping.h"

enum { SOURCES_MAX = 32 };

/* Each is someone else's topic, and how to read it. */
struct source_settings {
    struct topic_source {
        const char *section;
        const char *topic, *except; /* filters; `except` may be NULL */
        bool ignores_others;        /* messages with no reading in them */
        struct mapping mapping;
    } list[SOURCES_MAX];
    size_t count;
};

/* `prefix` is that of the station's own topics. */
void source_settings_read(struct settings *file, const char *prefix,
                          struct source_settings *sources);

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
