/* Files compiled into the daemon by daemon/embed.sh. */
#pragma once

#include <stddef.h>

/* A table of these is in the order of the paths, and ends with a NULL path. */
struct embedded_file {
    const char *path;
    const char *bytes; /* followed by a NUL */
    size_t size;
};
