#include "daemon/cli/disk_watch.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/http/events.h"
#include "daemon/mqtt/broker.h"
#include "daemon/mqtt/tap.h"
#include "daemon/outbox/outbox.h"
#include "daemon/station/analyst.h"
#include "daemon/station/storage.h"
#include "daemon/store/figures.h"

/* How long a shadow that is no longer needed has for its last messages. */
enum { FAREWELL_TICKS = 5 };

struct disk_watch {
    struct service *service;
    struct timer *alert;

    struct station *shadow; /* NULL while all is well */
    struct outbox *outbox;
    struct tap *tap; /* NULL, like the analyst, once the outage is over */
    struct analyst *analyst;
    struct moment since;
    char fault[FAULT_SIZE];
    int ticks_left;
};

static void shadow_detach(struct disk_watch *watch)
{
    if (!watch->tap)
        return;
    tap_stop(watch->tap);
    analyst_stop(watch->analyst);
    watch->tap = NULL;
    watch->analyst = NULL;
    events_follow_shadow(watch->service->http->events, NULL);
}

static void shadow_discard(struct disk_watch *watch)
{
    shadow_detach(watch);
    outbox_close(watch->outbox);
    outbox_free(watch->outbox);
    shadow_close(watch->shadow);
    watch->outbox = NULL;
    watch->shadow = NULL;
}

static void outage_begin(void *context)
{
    struct disk_watch *watch = context;
    struct service *service = watch->service;
    struct station *station = service->station;
    if (watch->tap || !*station->storage_fault)
        return;
    shadow_discard(watch);
    struct problem problem = {0};
    watch->shadow = shadow_open(station, service->http->reader, &problem);
    if (!watch->shadow) {
        log_error("cannot check limits in memory: %s", problem.detail);
        return;
    }
    watch->since = clock_now(station->clock);
    TEXT_COPY(watch->fault, station->storage_fault);
    watch->outbox = outbox_start(service->loop, watch->shadow, service->config->endpoints);
    watch->analyst = analyst_start(service->loop, watch->shadow);
    watch->tap =
        tap_start(service->loop, station, watch->shadow, &service->config->broker, service->broker);
    events_follow_shadow(service->http->events, watch->shadow);
    shadow_tick(watch->shadow, watch->fault);
}

static void outage_end(struct disk_watch *watch)
{
    shadow_tick(watch->shadow, "");
    shadow_detach(watch);
    station_outage_record(watch->service->station, watch->shadow, watch->since, watch->fault);
    watch->ticks_left = FAREWELL_TICKS;
}

static void space_check(struct service *service)
{
    int64_t room = store_free_bytes(service->store);
    if (room >= 0)
        station_space_follow(service->station, room, service->config->least_free);
}

void disk_watch_tick(struct disk_watch *watch)
{
    bool failing = *watch->service->station->storage_fault;
    if (failing && watch->tap) {
        shadow_tick(watch->shadow, watch->fault);
        analyst_tick(watch->analyst);
    } else if (failing) {
        outage_begin(watch);
    } else if (watch->tap) {
        outage_end(watch);
    } else if (watch->service->makeshift && !watch->shadow) {
        log_info("starting again, now that the database can be written");
        sd_event_exit(watch->service->loop, SERVICE_AGAIN);
    } else {
        if (watch->shadow && --watch->ticks_left <= 0 && outbox_recall(watch->outbox))
            shadow_discard(watch);
        space_check(watch->service);
    }
}

struct disk_watch *disk_watch_start(struct service *service)
{
    struct disk_watch *watch = memory_new(sizeof *watch);
    watch->service = service;
    watch->alert = timer_new(service->loop, outage_begin, watch);
    service->station->fault_alert = watch->alert;
    return watch;
}

void disk_watch_stop(struct disk_watch *watch)
{
    if (!watch)
        return;
    watch->service->station->fault_alert = NULL;
    shadow_discard(watch);
    timer_free(watch->alert);
    free(watch);
}
