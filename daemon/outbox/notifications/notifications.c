/* Takes each due delivery to its destination, and tells the station how that went. */
#include "daemon/outbox/notifications/notifications.h"

#include <assert.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/base/workers.h"
#include "daemon/outbox/notifications/kind.h"

/* The rest after a failure keeps a dead destination's backlog from taking up the loop. */
enum { ATTEMPTS_AT_ONCE = 4, LOOK_EVERY_MS = 1000, REST_AFTER_FAILURE_MS = 250 };

struct attempt {
    struct job job;
    struct lane *lane;
    int64_t delivery; /* 0 while the slot is free */
    struct notification notification;
    struct outcome outcome;
};

/* One destination's share. */
struct lane {
    struct notifications *notifications;
    const struct destination *destination;
    struct workers *workers;
    struct attempt attempts[ATTEMPTS_AT_ONCE];
};

struct notifications {
    struct station *station;
    struct timer *look;
    bool resumed;
    atomic_bool recalled;
    int under_way;
    size_t lane_count;
    struct lane lanes[AUDIENCES_MAX];
};

static size_t answer_discard(const char *bytes, size_t size, size_t count, void *context)
{
    (void)bytes, (void)context;
    return size * count;
}

static int on_progress(void *recalled, curl_off_t to_get, curl_off_t got, curl_off_t to_send,
                       curl_off_t sent)
{
    (void)to_get, (void)got, (void)to_send, (void)sent;
    return atomic_load((atomic_bool *)recalled);
}

static enum rebuff rebuff_of(CURLcode code, long status)
{
    if (code == CURLE_LOGIN_DENIED || (!code && (status == 401 || status == 403 || status == 407)))
        return REBUFF_CREDENTIALS;
    return !code && status == 429 ? REBUFF_RATE : REBUFF_NONE;
}

/* On a worker. Gives up within about a second of a recall. The outcome points into the
 * notification. */
static void attempt_work(void *context, void *tool)
{
    (void)tool;
    struct attempt *attempt = context;
    struct outcome *outcome = &attempt->outcome;
    const struct destination *destination = attempt->lane->destination;
    CURL *curl =
        remote_open(&destination->remote, on_progress, &attempt->lane->notifications->recalled);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, answer_discard);
    CURLcode code = destination->kind->send(curl, destination, &attempt->notification, outcome);
    outcome->retry_after = remote_retry_after(curl);
    outcome->rebuff = rebuff_of(code, remote_status(curl));
    curl_easy_cleanup(curl);
    /* libcurl's detailed words may quote the address, which may hold a secret. */
    if (code && !*outcome->error)
        TEXT_COPY(outcome->error, curl_easy_strerror(code));
}

static void attempt_done(void *context)
{
    struct attempt *attempt = context;
    struct notifications *notifications = attempt->lane->notifications;
    assert(attempt->delivery && notifications->under_way > 0);
    /* Being called off is no fault of the destination's. */
    if (!notifications->recalled || !*attempt->outcome.error) {
        station_begin(notifications->station);
        station_delivery_attempted(notifications->station, attempt->delivery, &attempt->outcome);
        station_commit(notifications->station);
    }
    notification_free(&attempt->notification);
    attempt->delivery = 0;
    notifications->under_way--;
    timer_within(notifications->look, *attempt->outcome.error ? REST_AFTER_FAILURE_MS : 0);
}

static struct attempt *attempt_find(struct lane *lane, int64_t delivery)
{
    for (size_t i = 0; i < ATTEMPTS_AT_ONCE; i++)
        if (lane->attempts[i].delivery == delivery)
            return &lane->attempts[i];
    return NULL;
}

static void attempt_start(struct lane *lane, int64_t id)
{
    assert(!lane->notifications->recalled);
    struct station *station = lane->notifications->station;
    struct attempt *attempt = attempt_find(lane, 0);
    struct delivery delivery;
    if (!attempt || attempt_find(lane, id) || !store_delivery_load(station->store, id, &delivery))
        return;
    struct buffer body = {0};
    store_delivery_body(station->store, id, &body);
    if (!body.data)
        return;
    *attempt = (struct attempt){
        .job = {.work = attempt_work, .done = attempt_done, .context = attempt},
        .lane = lane,
        .delivery = id,
    };
    lane->destination->kind->pack(&attempt->notification, lane->destination, &delivery, body.data,
                                  station->now.wall);
    buffer_free(&body);
    lane->notifications->under_way++;
    workers_submit(lane->workers, &attempt->job);
}

static void lane_fill(struct lane *lane)
{
    struct station *station = lane->notifications->station;
    const char *name = lane->destination->audience->name;
    if (!attempt_find(lane, 0))
        return;
    int64_t due[ATTEMPTS_AT_ONCE];
    size_t count = station_deliveries_due(station, name, due, ATTEMPTS_AT_ONCE);
    for (size_t i = 0; i < count; i++)
        attempt_start(lane, due[i]);
    int64_t next = store_deliveries_next_due(station->store, name, station->now.steady);
    if (next)
        timer_within(lane->notifications->look, next - station->now.steady);
}

static void on_look(void *context)
{
    struct notifications *notifications = context;
    struct station *station = notifications->station;
    if (notifications->recalled || (notifications->resumed && !notifications->lane_count))
        return;
    timer_within(notifications->look, LOOK_EVERY_MS);
    if (*station->storage_fault)
        return;
    station_begin(station);
    if (!notifications->resumed)
        station_deliveries_resume(station);
    for (size_t i = 0; i < notifications->lane_count; i++)
        lane_fill(&notifications->lanes[i]);
    notifications->resumed |= station_commit(station);
}

static void on_events(void *context, const struct event_batch *batch)
{
    struct notifications *notifications = context;
    if (batch->queued)
        timer_within(notifications->look, 0);
}

struct notifications *notifications_start(sd_event *loop, struct station *station,
                                          const struct destination *destinations)
{
    struct notifications *notifications = memory_new(sizeof *notifications);
    notifications->station = station;
    notifications->look = timer_new(loop, on_look, notifications);
    notifications->lane_count = station->settings->paging.count;
    for (size_t i = 0; i < notifications->lane_count; i++)
        notifications->lanes[i] =
            (struct lane){.notifications = notifications,
                          .destination = &destinations[i],
                          .workers = workers_start(loop, ATTEMPTS_AT_ONCE, NULL)};
    station_listen(station, on_events, notifications);
    timer_within(notifications->look, 0);
    return notifications;
}

bool notifications_recall(struct notifications *notifications)
{
    notifications->recalled = true;
    return !notifications->under_way;
}

void notifications_close(struct notifications *notifications)
{
    if (!notifications)
        return;
    notifications_recall(notifications);
    for (size_t i = 0; i < notifications->lane_count; i++)
        workers_stop(notifications->lanes[i].workers);
}

void notifications_free(struct notifications *notifications)
{
    if (!notifications)
        return;
    assert(notifications->recalled && !notifications->under_way);
    timer_free(notifications->look);
    free(notifications);
}
