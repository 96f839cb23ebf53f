/* The running station: its parts, put together on one event loop. */
#pragma once

#include "daemon/cli/config.h"

/* Starts as {.config = …}. */
struct service {
    const struct config *config;
    sd_event *loop;
    int folder_lock;
    struct clock clock;
    struct store *store;
    struct station *station;
    struct http *http;
    struct broker *broker;
    struct analyst *analyst;
    struct outbox *outbox;
    struct sinks *sinks;
    struct disk_watch *disk_watch;
    struct chore_timer *chores;
    struct timer *tick;
};

/* Whether or not it succeeds, service_stop() follows. */
bool service_start(struct service *service, struct problem *problem);

/* Returns on SIGTERM, SIGINT or SIGHUP. */
void service_run(struct service *service);

void service_stop(struct service *service);
