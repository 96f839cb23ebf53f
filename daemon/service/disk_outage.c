/* Starts a shadow station when a write fails, and ends it when one succeeds. */
#include "daemon/service/disk_outage.h"

#include <assert.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/http/events.h"
#include "daemon/mqtt/broker.h"
#include "daemon/mqtt/disk_outage.h"
#include "daemon/outbox/notifications/notifications.h"
#include "daemon/station/analysis.h"
#include "daemon/station/disk_outage.h"
#include "daemon/station/health.h"

/* How long a shadow that is no longer needed has for its last messages. */
enum { FAREWELL_TICKS = 5 };

struct outage {
    struct service *service;
    struct timer *alert;

    struct station *shadow; /* NULL while all is well */
    struct notifications *notifications;
    struct outage_link *link; /* NULL, like the analysis, once the outage is over */
    struct analysis_queue *analysis;
    struct moment since;
    char fault[FAULT_SIZE];
    int ticks_left;
};

static void shadow_detach(struct outage *outage)
{
    if (!outage->link)
        return;
    outage_link_stop(outage->link);
    analysis_stop(outage->analysis);
    outage->link = NULL;
    outage->analysis = NULL;
    events_follow_shadow(outage->service->http->events, NULL);
}

static void shadow_discard(struct outage *outage)
{
    shadow_detach(outage);
    notifications_close(outage->notifications);
    notifications_free(outage->notifications);
    shadow_close(outage->shadow);
    outage->notifications = NULL;
    outage->shadow = NULL;
}

static void outage_begin(void *context)
{
    struct outage *outage = context;
    struct service *service = outage->service;
    struct station *station = service->station;
    if (outage->link || !*station->storage_fault)
        return;
    shadow_discard(outage);
    assert(!outage->notifications && !outage->analysis); /* nothing of an earlier shadow is left */
    struct problem problem = {0};
    outage->shadow = shadow_open(station, service->http->reader, &problem);
    if (!outage->shadow) {
        log_error("cannot check limits in memory: %s", problem.detail);
        return;
    }
    outage->since = clock_now(station->clock);
    TEXT_COPY(outage->fault, station->storage_fault);
    outage->notifications =
        notifications_start(service->loop, outage->shadow, service->config->destinations);
    outage->analysis = analysis_start(service->loop, outage->shadow);
    outage->link = outage_link_start(service->loop, station, outage->shadow,
                                     &service->config->broker, service->broker);
    events_follow_shadow(service->http->events, outage->shadow);
    shadow_tick(outage->shadow, outage->fault);
}

static void outage_end(struct outage *outage)
{
    assert(outage->shadow && !*outage->service->station->storage_fault);
    shadow_tick(outage->shadow, "");
    shadow_detach(outage);
    station_outage_record(outage->service->station, outage->shadow, outage->since, outage->fault);
    outage->ticks_left = FAREWELL_TICKS;
}

static void space_check(struct service *service)
{
    int64_t room = store_free_bytes(service->store);
    if (room >= 0)
        station_space_follow(service->station, room, service->config->least_free);
}

void outage_tick(struct outage *outage)
{
    bool failing = *outage->service->station->storage_fault;
    if (failing && outage->link) {
        shadow_tick(outage->shadow, outage->fault);
        analysis_tick(outage->analysis);
    } else if (failing) {
        outage_begin(outage);
    } else if (outage->link) {
        outage_end(outage);
    } else if (outage->service->makeshift && !outage->shadow) {
        log_info("starting again, now that the database can be written");
        sd_event_exit(outage->service->loop, SERVICE_AGAIN);
    } else {
        if (outage->shadow && --outage->ticks_left <= 0 &&
            notifications_recall(outage->notifications))
            shadow_discard(outage);
        space_check(outage->service);
    }
}

struct outage *outage_start(struct service *service)
{
    struct outage *outage = memory_new(sizeof *outage);
    outage->service = service;
    outage->alert = timer_new(service->loop, outage_begin, outage);
    service->station->fault_alert = outage->alert;
    return outage;
}

void outage_stop(struct outage *outage)
{
    if (!outage)
        return;
    outage->service->station->fault_alert = NULL;
    shadow_discard(outage);
    timer_free(outage->alert);
    free(outage);
}
