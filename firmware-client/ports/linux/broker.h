/* One MQTT connection that keeps itself up, driven by the caller's poll loop on one thread.
 *
 * Every connection starts clean, and what was unacknowledged on the last one is dropped: whoever
 * publishes keeps a message until its receipt, and sends it again after `on_connect`. So nothing
 * piles up in memory while the broker is away. Everything is QoS 1. */
#pragma once

#include <poll.h>
#include <stdbool.h>
#include <stdint.h>

#include "proto/topic.h"

/* Which broker to use and how to sign in to it: the options that every command shares. */

enum { BROKER_HOST_SIZE = 256, BROKER_PASSWORD_SIZE = 1024 };

struct broker_settings {
    /* As given, or NULL. */
    const char *url, *prefix, *user, *password_file, *ca_file;

    /* Worked out by broker_settings_resolve(). */
    char host[BROKER_HOST_SIZE];
    int port;
    bool tls;
    char password[BROKER_PASSWORD_SIZE];
};

/* Rows for a table of struct command_option, which fill in `settings`. */
// clang-format off
#define BROKER_OPTIONS(settings) \
    {"broker", "URL", &(settings).url, "mqtt://HOST:PORT or mqtts://HOST:PORT (mqtt://127.0.0.1:1883)"}, \
    {"prefix", "TOPIC", &(settings).prefix, "The station's topic prefix (cuffd/v1)"}, \
    {"user", "NAME", &(settings).user, "The user name at the broker"}, \
    {"password-file", "FILE", &(settings).password_file, "A file whose first line is the password"}, \
    {"ca-file", "FILE", &(settings).ca_file, "The authority to trust for mqtts (the system's)"}
// clang-format on

/* Fills in the defaults, checks what was given and reads the password. False after complaining. */
bool broker_settings_resolve(struct broker_settings *settings);

/* The connection. */

#define BROKER_WILL "{\"state\":\"lost\"}"

/* The most messages that may await the broker's acknowledgement. */
enum { BROKER_IN_FLIGHT_MAX = 1000 };

struct broker_message {
    struct cuff_topic topic;
    const char *payload; /* followed by a NUL */
    size_t size;
    bool retained;
};

/* Its strings must outlive the connection. */
struct broker_client {
    const char *will_device; /* whose status becomes "lost" if the connection dies; or NULL */
    void *context;
    void (*on_connect)(void *context); /* each time: subscribe here */
    void (*on_message)(void *context, const struct broker_message *message);
};

struct broker;

/* Connecting begins with the first step. `settings` must be resolved, and outlive the result. */
struct broker *broker_open(const struct broker_settings *settings, struct broker_client client);

/* Disconnects on purpose, so that the will is not sent. */
void broker_close(struct broker *broker);

/* What to poll for. The descriptor changes, and is -1 between connections. */
struct pollfd broker_pollfd(const struct broker *broker);

/* Reads, writes, pings and reconnects. Call it after each poll, and at least every 250 ms. It
 * blocks only to look up and reach the host: up to 3 s an address where packets vanish. */
void broker_step(struct broker *broker, short revents);

/* Polls and steps, for a caller with nothing else to wait for. */
void broker_wait(struct broker *broker, int timeout_ms);

bool broker_connected(const struct broker *broker);

/* Why the last connection failed or ended; "" while connected, and before the first failure. */
const char *broker_problem(const struct broker *broker);

/* Whether the last attempt was refused for its user or password, which trying again seldom mends.
 */
bool broker_denied(const struct broker *broker);

/* Subscribes to PREFIX/cuff/DEVICE/LEAF, where DEVICE may be "+". */
void broker_subscribe(struct broker *broker, const char *device, const char *leaf);

/* Publishes on PREFIX/cuff/DEVICE/LEAF. Returns the message's serial number, which rises from 1;
 * or 0, having sent nothing, if not connected or too many are in flight. */
uint64_t broker_publish(struct broker *broker, const char *device, const char *leaf,
                        const void *payload, size_t size, bool retain);

/* Whether the broker has acknowledged that message on the present connection. */
bool broker_acknowledged(const struct broker *broker, uint64_t serial);
