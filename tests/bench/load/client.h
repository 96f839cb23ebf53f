/* A connection to the broker on loopback. Like the station's, it reads all that has come before it
 * writes, so that it costs as little as libmosquitto allows. */
#pragma once

#include <poll.h>
#include <stdbool.h>
#include <stdint.h>

#include "daemon/base/buffer.h"

#define PREFIX "cuffd/v1"

struct client {
    /* Set these before connecting. `payload` ends in a NUL. */
    void (*take)(void *context, const char *topic, const char *payload);
    void *context;

    struct mosquitto *mosquitto;
    bool answered;
    long acknowledged; /* messages that the broker has taken from us */
};

/* These two return once the broker has agreed. */
void client_connect(struct client *client, long port);
void client_subscribe(struct client *client, const char *filter, int qos);

void client_close(struct client *client);

/* Queues a message at QoS 1, for the next client_flush(). */
void client_publish(struct client *client, const char *topic, const char *payload);

/* Queues a cuff's message, and empties `text`. */
void client_publish_reading(struct client *client, long cuff, struct buffer *text);

/* Writes what is queued, and returns what to wait for. */
struct pollfd client_flush(struct client *client);

/* Reads what has come, if `polled` says that something has. */
void client_read(struct client *client, struct pollfd polled);

/* Flushes, waits and reads, for one client or two: `other` may be NULL. */
void client_exchange(struct client *client, struct client *other);
