/* A serial port that carries frames. It never blocks, and opens again after being unplugged. */
#pragma once

#include "proto/frame.h"

#include <poll.h>

enum { SERIAL_FRAME_MAX = 8192, SERIAL_BACKLOG = 4 * SERIAL_FRAME_MAX };

struct serial {
    const char *path;
    unsigned speed; /* as termios names it */
    int fd;         /* -1 while unplugged */
    int64_t retry_at, noise_told_at;
    bool absence_told;
    struct frame_reader reader;
    char incoming[SERIAL_FRAME_MAX];
    uint8_t outgoing[SERIAL_BACKLOG];
    size_t outgoing_size;
};

/* Opening begins with the first step. False, after complaining, if `baud` is no usual rate. */
bool serial_start(struct serial *serial, const char *path, double baud);
void serial_close(struct serial *serial);

struct pollfd serial_pollfd(const struct serial *serial);

/* Opens, writes and reads what it can, and gives each sound frame to `on_frame`. */
void serial_step(struct serial *serial,
                 void (*on_frame)(void *context, struct serial *from, const struct frame *frame),
                 void *context);

/* Queues the whole frame, or none of it if the port is unplugged or too far behind. */
void serial_send(struct serial *serial, const struct frame *frame);
