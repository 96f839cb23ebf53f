#include "firmware-client/ports/linux/host.h"

#include "proto/text/encoding.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static volatile sig_atomic_t stopping;

static int64_t clock_ms(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

int64_t host_now(void)
{
    return clock_ms(CLOCK_REALTIME);
}

int64_t host_ticks(void)
{
    return clock_ms(CLOCK_MONOTONIC);
}

void *host_resize(void *memory, size_t count, size_t size)
{
    memory = reallocarray(memory, count ? count : 1, size);
    if (!memory) {
        host_complain("out of memory");
        exit(EXIT_FAILURE);
    }
    return memory;
}

char *host_copy(const char *text, size_t size)
{
    char *copy = host_resize(NULL, size + 1, 1);
    memcpy(copy, text, size);
    copy[size] = '\0';
    return copy;
}

bool host_complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("cuff-node: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return false;
}

static char *stream_read_text(FILE *stream, const char *path, size_t limit)
{
    /* Pipes have no size to ask for, and pages that are never touched cost nothing. */
    char *bytes = host_resize(NULL, limit + 1, 1), *text = NULL;
    size_t length, size = fread(bytes, 1, limit + 1, stream);
    if (ferror(stream)) {
        host_complain("%s: %s", path, strerror(errno));
    } else if (size > limit) {
        host_complain("%s: it is larger than the limit of %zu bytes", path, limit);
    } else {
        text = host_resize(NULL, TEXT_DECODED_SIZE(size), 1);
        const char *problem = text_decode(bytes, size, text, &length);
        if (problem) {
            host_complain("%s: %s", path, problem);
            free(text);
            text = NULL;
        }
    }
    free(bytes);
    return text;
}

char *host_read_text(const char *path, size_t limit)
{
    if (strcmp(path, "-") == 0)
        return stream_read_text(stdin, path, limit);
    FILE *stream = fopen(path, "rbe");
    if (!stream) {
        host_complain("%s: %s", path, strerror(errno));
        return NULL;
    }
    char *text = stream_read_text(stream, path, limit);
    fclose(stream);
    return text;
}

static void on_stop(int number)
{
    stopping = number;
}

void host_catch_stop(void)
{
    struct sigaction action = {.sa_handler = on_stop};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool host_stopping(void)
{
    return stopping != 0;
}
