#include "daemon/base/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/text.h"

enum { ENTRY_MAX = 1024 };

static void escaped_add(struct buffer *line, const char *text)
{
    for (size_t left = strlen(text), size; left; text += size, left -= size) {
        size = utf8_character_size(text, left);
        if (size && (unsigned char)*text >= ' ' && *text != 0x7f) {
            buffer_add(line, text, size);
        } else {
            buffer_printf(line, "\\x%02x", (unsigned char)*text);
            size = 1;
        }
    }
}

void log_write(int priority, const char *format, ...)
{
    char entry[ENTRY_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(entry, sizeof entry, format, arguments);
    va_end(arguments);

    struct buffer line = {0};
    buffer_add_text(&line, priority == LOG_WARNING ? "cuffd: warning: " : "cuffd: ");
    escaped_add(&line, entry);
    fprintf(stderr, "%s\n", line.data);
    buffer_free(&line);
}
