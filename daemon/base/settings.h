/* The settings file, as sections of keys. Each module asks for its own keys, and whatever nobody
 * has asked for by settings_finish() is an error, so there is no second list of keys to keep in
 * step.
 *
 * A bad value gives the fallback and is remembered: callers read on, and settings_finish() reports
 * the first fault with its line. Returned text lives as long as the settings do. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "daemon/base/problem.h"

struct settings;

struct settings *settings_new(void);
void settings_free(struct settings *settings);

/* Adds the keys of an INI file. */
void settings_load(struct settings *settings, const char *path);

/* Gives a key the value of a command-line `flag`, whatever the file says. */
void settings_override(struct settings *settings, const char *section, const char *key,
                       const char *value, const char *flag);

/* The section after `previous` whose name starts with `prefix`; the first, if that is NULL. */
const char *settings_next_section(struct settings *settings, const char *prefix,
                                  const char *previous);

const char *settings_text(struct settings *settings, const char *section, const char *key,
                          const char *fallback);
int64_t settings_integer(struct settings *settings, const char *section, const char *key,
                         int64_t fallback, int64_t least, int64_t most);

/* yes or no; also true, false, on and off. */
bool settings_switch(struct settings *settings, const char *section, const char *key,
                     bool fallback);

/* A whole number and one of ms, s, m, h and d, such as 90s, in milliseconds. At most 100 years. */
int64_t settings_duration(struct settings *settings, const char *section, const char *key,
                          int64_t fallback);

/* The value's position among `count` words, of which some may be NULL. */
int settings_choice(struct settings *settings, const char *section, const char *key,
                    const char *const *words, size_t count, int fallback);

/* The value of `key`, or the first line of the file that KEY_file names, or NULL. */
const char *settings_secret(struct settings *settings, const char *section, const char *key);

/* The text of the file that `key` names, of at most 1 MiB; or NULL. Ask only once. */
const char *settings_file(struct settings *settings, const char *section, const char *key);

/* Records that a key is wrong or missing. The words follow its name: "must be …". */
void settings_fail(struct settings *settings, const char *section, const char *key,
                   const char *format, ...) __attribute__((format(printf, 4, 5)));

/* False if a value was bad or a key unknown. */
bool settings_finish(struct settings *settings, struct problem *problem);
