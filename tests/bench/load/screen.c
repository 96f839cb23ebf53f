#include "tests/bench/load/screen.h"

#include <err.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/socket.h>
#include <unistd.h>

static bool starts(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

void screen_open(struct screen *screen, long port, const char *token, long ward)
{
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)port),
                                  .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    char query[32] = "";
    if (ward >= 0)
        snprintf(query, sizeof query, "?ward=%ld", ward);
    screen->socket = socket(AF_INET, SOCK_STREAM, 0);
    if (connect(screen->socket, (struct sockaddr *)&address, sizeof address) != 0 ||
        dprintf(screen->socket,
                "GET /api/v1/events%s HTTP/1.1\r\n"
                "Host: 127.0.0.1:%ld\r\nAuthorization: Bearer %s\r\n\r\n",
                query, port, token) < 0)
        err(EXIT_FAILURE, "cannot open a screen");
}

/* Moves `*at` on through the line. Returns its text once it is whole, and NULL until then. */
static const char *line_gather(struct line *line, const char **at, const char *end)
{
    const char *newline = memchr(*at, '\n', end - *at);
    size_t kept =
        MIN((size_t)((newline ? newline : end) - *at), sizeof line->text - 1 - line->size);
    memcpy(line->text + line->size, *at, kept);
    line->size += kept;
    *at = newline ? newline + 1 : end;
    if (!newline)
        return NULL;
    line->text[line->size] = '\0';
    line->size = 0;
    return line->text;
}

/* A header, the size of a chunk, or the empty line after either. */
static void framing_take(struct screen *screen, const char *line)
{
    if (starts(line, "HTTP/") && !starts(line, "HTTP/1.1 200"))
        errx(EXIT_FAILURE, "a screen was refused: %s", line);
    if (screen->in_body)
        screen->chunk_left = strtoul(line, NULL, 16);
    screen->in_body |= *line == '\r';
}

static void body_take(struct screen *screen, const char *line)
{
    if (starts(line, "event: "))
        screen->in_alarm = strcmp(line, "event: alarm") == 0;
    else if (screen->in_alarm && starts(line, "data: "))
        screen->take(screen->context, line + strlen("data: "));
    screen->drawn |= !*line;
}

void screen_read(struct screen *screen)
{
    char bytes[64 * 1024];
    ssize_t size = read(screen->socket, bytes, sizeof bytes);
    if (size <= 0)
        errx(EXIT_FAILURE, "the station cut a screen off");
    screen->bytes += size;
    for (const char *at = bytes, *end = bytes + size; at < end;) {
        const char *from = at, *line;
        if (!screen->chunk_left) {
            line = line_gather(&screen->framing, &at, end);
            if (line)
                framing_take(screen, line);
            continue;
        }
        line = line_gather(&screen->body, &at, at + MIN(screen->chunk_left, (size_t)(end - at)));
        screen->chunk_left -= at - from;
        if (line)
            body_take(screen, line);
    }
}
