#include "daemon/base/settings.h"

#include <ini.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "daemon/base/file.h"
#include "daemon/base/memory.h"
#include "daemon/base/problem.h"
#include "daemon/base/text.h"
#include "proto/civil.h"
#include "proto/text/encoding.h"
#include "proto/text/span.h"

/* The syntax of the settings file, on top of inih. docs/settings.md describes it. */

struct ini_key {
    const char *section, *name, *value;
    const char *origin; /* "FILE, line N" */
};

/* Returns what is wrong with the key, or NULL. */
typedef const char *ini_visitor(void *context, const struct ini_key *key);

enum {
    INI_FILE_MAX = 1024 * 1024,
    LINE_MAX_BYTES = 4096,
    SECTION_MAX = 48, /* inih cuts longer names short without saying so */
};

/* A file on its way through inih, which does not tell its handler the line. */
struct source {
    const char *path, *rest;
    int line;
    ini_visitor *visit;
    void *context;
    struct problem *problem;
};

static void source_fail(const struct source *source, const char *fault)
{
    problem_set(source->problem, PROBLEM_INVALID, "%s, line %d: %s", source->path, source->line,
                fault);
}

static char *source_next_line(char *line, int room, void *context)
{
    struct source *source = context;
    if (!*source->rest)
        return NULL;
    source->line++;
    size_t size = strcspn(source->rest, "\n");
    if (size + 2 > (size_t)room) {
        source_fail(source, "the line is too long");
        return NULL;
    }
    struct span text = span_trim((struct span){source->rest, size});
    snprintf(line, (size_t)room, "%.*s\n", (int)text.size, text.start);
    source->rest += size;
    source->rest += *source->rest == '\n';
    return line;
}

/* Stands for a byte that is not UTF-8. It is Delete, which no setting holds. */
#define NOT_UTF8 '\x7f'

/* What is in quotes is taken as it stands. Elsewhere a comment starts at a ; or # after a space. */
static struct span value_unwrap(const struct source *source, const char *key, struct span value)
{
    const char *text = value.start;
    const char *close = *text == '"' || *text == '\'' ? strchr(text + 1, *text) : NULL;
    if (close && strchr(";#", *span_trim(span_of(close + 1)).start))
        return (struct span){text + 1, (size_t)(close - text - 1)};
    for (size_t i = 1; i < value.size; i++) {
        if (!strchr(";#", text[i]) || !strchr(" \t", text[i - 1]))
            continue;
        if ((strcasestr(key, "password") || strcasestr(key, "secret")) && !strcasestr(key, "_file"))
            source_fail(source,
                        "put the value in quotes, to show where it ends and a comment starts");
        return span_trim((struct span){text, i});
    }
    return value;
}

static int source_take_key(void *context, const char *section, const char *typed_key,
                           const char *typed_value)
{
    struct source *source = context;
    char key[LINE_MAX_BYTES], value[LINE_MAX_BYTES];
    struct span text = span_trim(span_of(typed_key));
    text_copy(key, text.size + 1, text.start);
    text = value_unwrap(source, key, span_trim(span_of(typed_value)));
    text_copy(value, text.size + 1, text.start);
    if (strchr(section, NOT_UTF8) || strchr(key, NOT_UTF8) || strchr(value, NOT_UTF8))
        source_fail(source, "this, or its section's name, is not UTF-8; save the file as UTF-8");
    if (!*section)
        source_fail(source, "a key must stand under a [section]");
    if (strlen(section) > SECTION_MAX)
        source_fail(source, "the name of the section above is longer than 48 characters");
    struct buffer origin = {0};
    buffer_printf(&origin, "%s, line %d", source->path, source->line);
    const char *fault =
        source->visit(source->context, &(struct ini_key){section, key, value, origin.data});
    if (fault)
        source_fail(source, fault);
    buffer_free(&origin);
    return true;
}

/* A code page would have to be guessed, and a ward's name in other letters pages nobody. So such
 * bytes are marked, to be refused anywhere but in a comment. UTF-16 cannot be mistaken. */
static void bytes_mark_not_utf8(struct buffer *bytes)
{
    if (!bytes->size || memchr(bytes->data, '\0', bytes->size))
        return;
    for (size_t at = 0, size; at < bytes->size; at += size ? size : 1) {
        size = utf8_character_size(bytes->data + at, bytes->size - at);
        if (!size)
            bytes->data[at] = NOT_UTF8;
    }
}

static char *text_read(const char *path, struct problem *problem)
{
    struct buffer bytes = {0};
    bool read = file_read(path, INI_FILE_MAX, &bytes, problem);
    bytes_mark_not_utf8(&bytes);
    char *text = read ? memory_new(TEXT_DECODED_SIZE(bytes.size)) : NULL;
    size_t size;
    const char *fault = text ? text_decode(bytes.data, bytes.size, text, &size) : NULL;
    buffer_free(&bytes);
    if (!fault)
        return text;
    problem_set(problem, PROBLEM_INVALID, "%s is not text: %s", path, fault);
    free(text);
    return NULL;
}

/* Reads on after a bad line. `problem` names the first. */
static void ini_file_read(const char *path, ini_visitor *visit, void *context,
                          struct problem *problem)
{
    char *text = text_read(path, problem);
    if (text) {
        struct source source = {
            .path = path, .rest = text, .visit = visit, .context = context, .problem = problem};
        ini_allow_multiline = false;       /* or an indented key would join the value above it */
        ini_allow_inline_comments = false; /* it knows nothing of quotes */
        ini_max_line = LINE_MAX_BYTES;
        source.line = ini_parse_stream(source_next_line, &source, source_take_key, &source);
        if (source.line)
            source_fail(&source, "expected [section] or key = value");
    }
    free(text);
}

/* The keys, as modules ask for them. */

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
