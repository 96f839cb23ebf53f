/* The syntax of the settings file, on top of inih. docs/settings.md describes it. */
#pragma once

#include "daemon/base/problem.h"

enum { INI_FILE_MAX = 1024 * 1024 };

struct ini_key {
    const char *section, *name, *value;
    const char *origin; /* "FILE, line N" */
};

/* Returns what is wrong with the key, or NULL. */
typedef const char *ini_visitor(void *context, const struct ini_key *key);

/* Reads on after a bad line. `problem` names the first. */
void ini_file_read(const char *path, ini_visitor *visit, void *context, struct problem *problem);
