#include "daemon/base/ini_file.h"

#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/file.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "proto/text/encoding.h"
#include "proto/text/span.h"

enum {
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

/* The first line that is not UTF-8, or 0. UTF-16 is let through, since it cannot be mistaken. */
static int line_not_utf8(const struct buffer *bytes)
{
    if (!bytes->size || memchr(bytes->data, '\0', bytes->size))
        return 0;
    int line = 1;
    for (size_t at = 0, size; at < bytes->size; at += size) {
        size = utf8_character_size(bytes->data + at, bytes->size - at);
        if (!size)
            return line;
        line += bytes->data[at] == '\n' || (bytes->data[at] == '\r' && bytes->data[at + 1] != '\n');
    }
    return 0;
}

/* A code page would have to be guessed, and a ward's name in other letters pages nobody. */
static char *text_read(const char *path, struct problem *problem)
{
    struct buffer bytes = {0};
    bool read = file_read(path, INI_FILE_MAX, &bytes, problem);
    int line = read ? line_not_utf8(&bytes) : 0;
    char *text = read && !line ? memory_new(TEXT_DECODED_SIZE(bytes.size)) : NULL;
    size_t size;
    const char *fault = text ? text_decode(bytes.data, bytes.size, text, &size) : NULL;
    buffer_free(&bytes);
    if (line)
        problem_set(problem, PROBLEM_INVALID,
                    "%s, line %d: this is not UTF-8; save the file as UTF-8", path, line);
    if (!fault)
        return text;
    problem_set(problem, PROBLEM_INVALID, "%s is not text: %s", path, fault);
    free(text);
    return NULL;
}

void ini_file_read(const char *path, ini_visitor *visit, void *context, struct problem *problem)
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
