/* The running station: its parts, put together on one event loop. */
#pragma once

#include "daemon/cli/config.h"

/* An exit code of the loop. */
enum { SERVICE_AGAIN = 1 };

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
    bool makeshift; /* it could not write at its start, and lacks something for that reason */
};

/* Whether or not it succeeds, service_stop() follows. */
bool service_start(struct service *service, struct problem *problem);

/* Returns on SIGTERM, SIGINT or SIGHUP; or with true, when a makeshift one should start again. */
bool service_run(struct service *service);

void service_stop(struct service *service);
