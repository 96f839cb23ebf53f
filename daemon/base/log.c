#include "daemon/base/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <systemd/sd-journal.h>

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

/* systemd names the stream that it has put on standard error. */
static bool logs_to_journal(void)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat status;
    char ours[48];
    return stream && fstat(fileno(stderr), &status) == 0 &&
           snprintf(ours, sizeof ours, "%lu:%lu", status.st_dev, status.st_ino) > 0 &&
           text_equal(stream, ours);
}

void log_write(int priority, const char *format, ...)
{
    char entry[ENTRY_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(entry, sizeof entry, format, arguments);
    va_end(arguments);

    struct buffer line = {0};
    buffer_add_text(&line, "");
    escaped_add(&line, entry);
    /* The format is the same for every entry of a kind, so the journal can be searched by it. */
    if (!logs_to_journal() || sd_journal_send("MESSAGE=%s", line.data, "PRIORITY=%d", priority,
                                              "CUFFD_EVENT=%s", format, NULL) < 0)
        fprintf(stderr, "cuffd: %s%s\n", priority == LOG_WARNING ? "warning: " : "", line.data);
    buffer_free(&line);
}
