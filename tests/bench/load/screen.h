/* A real stream of /events, read just closely enough to pick out its alarms. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct screen {
    /* Set these before opening. `event` is the beginning of an alarm event's JSON. */
    void (*take)(void *context, const char *event);
    void *context;

    int socket;
    bool drawn; /* the whole state has come */
    long bytes;

    bool in_body, in_alarm;
    size_t chunk_left;
    struct line {
        char text[1024]; /* the rest of a longer one is skipped */
        size_t size;
    } framing, body;
};

/* Watches one ward, or all of them if `ward` is negative. */
void screen_open(struct screen *screen, long port, const char *token, long ward);

/* For when its socket has something to read. */
void screen_read(struct screen *screen);
