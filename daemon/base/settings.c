#include "daemon/base/settings.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "daemon/base/file.h"
#include "daemon/base/ini_file.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "proto/civil.h"

struct entry {
    char *section, *key, *value;
    char *origin; /* "FILE, line N" or a flag */
    bool asked;
};

struct settings {
    struct entry *entries;
    size_t count, capacity;
    struct problem problem;
};

struct settings *settings_new(void)
{
    return memory_new(sizeof(struct settings));
}

void settings_free(struct settings *settings)
{
    for (size_t i = 0; settings && i < settings->count; i++) {
        struct entry *entry = &settings->entries[i];
        free(entry->section), free(entry->key), free(entry->value), free(entry->origin);
    }
    if (settings)
        free(settings->entries);
    free(settings);
}

static struct entry *entry_find(struct settings *settings, const char *section, const char *key)
{
    for (size_t i = 0; i < settings->count; i++) {
        struct entry *entry = &settings->entries[i];
        if (strcasecmp(entry->section, section) == 0 && (!key || strcasecmp(entry->key, key) == 0))
            return entry;
    }
    return NULL;
}

static void text_replace(char **owned, const char *text)
{
    char *copy = memory_check(strdup(text));
    free(*owned);
    *owned = copy;
}

void settings_override(struct settings *settings, const char *section, const char *key,
                       const char *value, const char *flag)
{
    struct entry *entry = entry_find(settings, section, key);
    if (!entry) {
        settings->entries =
            memory_grow(settings->entries, &settings->capacity, settings->count + 1, sizeof *entry);
        entry = &settings->entries[settings->count++];
        *entry = (struct entry){0};
        text_replace(&entry->section, section);
        text_replace(&entry->key, key);
    }
    text_replace(&entry->origin, flag);
    text_replace(&entry->value, value);
}

static const char *key_take(void *settings, const struct ini_key *key)
{
    if (entry_find(settings, key->section, key->name))
        return "this key was given before in the same section";
    settings_override(settings, key->section, key->name, key->value, key->origin);
    return NULL;
}

void settings_load(struct settings *settings, const char *path)
{
    ini_file_read(path, key_take, settings, &settings->problem);
}

const char *settings_next_section(struct settings *settings, const char *prefix,
                                  const char *previous)
{
    size_t i =
        previous ? (size_t)(entry_find(settings, previous, NULL) - settings->entries) + 1 : 0;
    for (; i < settings->count; i++) {
        struct entry *entry = &settings->entries[i];
        if (strncasecmp(entry->section, prefix, strlen(prefix)) == 0 &&
            entry_find(settings, entry->section, NULL) == entry)
            return entry->section;
    }
    return NULL;
}

void settings_fail(struct settings *settings, const char *section, const char *key,
                   const char *format, ...)
{
    char fault[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault, sizeof fault, format, arguments);
    va_end(arguments);
    const struct entry *entry = entry_find(settings, section, key);
    if (!entry)
        entry = entry_find(settings, section, NULL);
    problem_set(&settings->problem, PROBLEM_INVALID, "%s: [%s] %s %s",
                entry ? entry->origin : "settings", section, key, fault);
}

const char *settings_text(struct settings *settings, const char *section, const char *key,
                          const char *fallback)
{
    struct entry *entry = entry_find(settings, section, key);
    if (!entry)
        return fallback;
    entry->asked = true;
    if (*entry->value)
        return entry->value;
    settings_fail(settings, section, key, "has no value");
    return fallback;
}

int64_t settings_integer(struct settings *settings, const char *section, const char *key,
                         int64_t fallback, int64_t least, int64_t most)
{
    const char *text = settings_text(settings, section, key, NULL);
    int64_t value;
    if (text && text_to_integer(text, &value) && value >= least && value <= most)
        return value;
    if (text)
        settings_fail(settings, section, key, "must be a whole number from %ld to %ld", least,
                      most);
    return fallback;
}

bool settings_switch(struct settings *settings, const char *section, const char *key, bool fallback)
{
    static const char *const words[] = {"no", "yes", "false", "true", "off", "on"};
    return settings_choice(settings, section, key, words, COUNT_OF(words), fallback) % 2;
}

int64_t settings_duration(struct settings *settings, const char *section, const char *key,
                          int64_t fallback)
{
    static const char *const units[] = {"ms", "s", "m", "min", "h", "d"};
    static const int64_t lengths[] = {1, SECOND_MS, MINUTE_MS, MINUTE_MS, HOUR_MS, DAY_MS};
    const char *text = settings_text(settings, section, key, NULL);
    if (!text)
        return fallback;
    char *end;
    int64_t count = strtoll(text, &end, 10);
    int unit = text_find(end + strspn(end, " "), units, COUNT_OF(units));
    if (end != text && unit >= 0 && count >= 0 && count <= 36525 * DAY_MS / lengths[unit])
        return count * lengths[unit];
    settings_fail(settings, section, key, "must be a time such as 90s, 15m, 12h or 30d");
    return fallback;
}

int settings_choice(struct settings *settings, const char *section, const char *key,
                    const char *const *words, size_t count, int fallback)
{
    const char *text = settings_text(settings, section, key, NULL);
    if (!text)
        return fallback;
    for (size_t i = 0; i < count; i++)
        if (words[i] && strcasecmp(text, words[i]) == 0)
            return (int)i;
    struct buffer choices = {0};
    list_write(&choices, words, count);
    settings_fail(settings, section, key, "must be one of %s", choices.data);
    buffer_free(&choices);
    return fallback;
}

const char *settings_secret(struct settings *settings, const char *section, const char *key)
{
    char file_key[64];
    snprintf(file_key, sizeof file_key, "%s_file", key);
    const char *secret = settings_text(settings, section, key, NULL);
    const char *path = settings_text(settings, section, file_key, NULL);
    if (!path)
        return secret;
    if (secret)
        settings_fail(settings, section, file_key, "cannot be given as well as %s", key);
    settings_file(settings, section, file_key);
    char *text = entry_find(settings, section, file_key)->value;
    text[strcspn(text, "\n")] = '\0';
    return settings_text(settings, section, file_key, NULL);
}

const char *settings_file(struct settings *settings, const char *section, const char *key)
{
    const char *path = settings_text(settings, section, key, NULL);
    if (!path)
        return NULL;
    struct buffer content = {0};
    struct problem problem = {0};
    if (file_read_text(path, INI_FILE_MAX, &content, &problem))
        settings_override(settings, section, key, content.data, path);
    else
        settings_fail(settings, section, key, "is of no use: %s", problem.detail);
    buffer_free(&content);
    return settings_text(settings, section, key, NULL);
}

bool settings_finish(struct settings *settings, struct problem *problem)
{
    for (size_t i = 0; i < settings->count; i++) {
        const struct entry *entry = &settings->entries[i];
        if (!entry->asked)
            settings_fail(settings, entry->section, entry->key, "is not a known setting");
    }
    return !settings->problem.kind ||
           problem_set(problem, settings->problem.kind, "%s", settings->problem.detail);
}
