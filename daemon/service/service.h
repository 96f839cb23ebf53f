/* The running station: its parts, put together on one event loop. */
#pragma once

#include "daemon/service/config.h"

/* An exit code of the loop. */
enum { SERVICE_AGAIN = 1 };

/* What outlasts a start within one process. It tries only once, since a failing disk would
 * otherwise fill with damaged copies. */
struct repairs {
    bool tried;
    struct moment since; /* when the damage was met */
    bool unrecorded;     /* it has been mended, and the history does not say so yet */
};

/* Starts as {.config = …}, with the `repairs` of the start before, if there was one. */
struct service {
    const struct config *config;
    struct repairs repairs;
    sd_event *loop;
    int folder_lock;
    struct clock clock;
    struct store *store;
    struct station *station;
    struct http *http;
    struct broker *broker;
    struct analysis_queue *analysis;
    struct notifications *notifications;
    struct sinks *sinks;
    struct outage *outage;
    struct self_repair *repair; /* NULL unless the database is damaged */
    struct chores *chores;
    struct timer *tick;
    bool makeshift; /* it could not write at its start, and lacks something for that reason */
};

/* Whether or not it succeeds, service_stop() follows. */
bool service_start(struct service *service, struct problem *problem);

/* Returns on SIGTERM, SIGINT or SIGHUP; or with true, when it should start again. */
bool service_run(struct service *service);

void service_stop(struct service *service);
