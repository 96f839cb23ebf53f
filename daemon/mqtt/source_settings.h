/* [source.NAME] in the settings file: someone else's topic, and how to read it. */
#pragma once

#include "daemon/formats/mapping.h"

enum { SOURCES_MAX = 32 };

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
