#include "daemon/outbox/outbox.h"

#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/timer.h"
#include "daemon/base/workers.h"
#include "daemon/outbox/courier.h"

/* The rest after a failure keeps a dead destination's backlog from taking up the loop. */
enum { ATTEMPTS_AT_ONCE = 4, LOOK_EVERY_MS = 1000, REST_AFTER_FAILURE_MS = 250 };

struct attempt {
    struct job job;
    struct lane *lane;
    int64_t delivery; /* 0 while the slot is free */
    struct parcel parcel;
    struct outcome outcome;
};

/* One destination's share. */
struct lane {
    struct outbox *outbox;
    const struct endpoint *endpoint;
    struct workers *workers;
    struct attempt attempts[ATTEMPTS_AT_ONCE];
};

struct outbox {
    struct station *station;
    struct timer *look;
    bool resumed;
    atomic_bool recalled;
    int under_way;
    size_t lane_count;
    struct lane lanes[AUDIENCES_MAX];
};

static void attempt_work(void *context, void *tool)
{
    (void)tool;
    struct attempt *attempt = context;
    struct lane *lane = attempt->lane;
    attempt->outcome = courier_carry(lane->endpoint, &attempt->parcel, &lane->outbox->recalled);
}

static void attempt_done(void *context)
{
    struct attempt *attempt = context;
    struct outbox *outbox = attempt->lane->outbox;
    /* Being called off is no fault of the destination's. */
    if (!outbox->recalled || !*attempt->outcome.error) {
        station_begin(outbox->station);
        station_delivery_attempted(outbox->station, attempt->delivery, &attempt->outcome);
        station_commit(outbox->station);
    }
    parcel_free(&attempt->parcel);
    attempt->delivery = 0;
    outbox->under_way--;
    timer_within(outbox->look, *attempt->outcome.error ? REST_AFTER_FAILURE_MS : 0);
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
    struct station *station = lane->outbox->station;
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
        .parcel = parcel_make(lane->endpoint, &delivery, body.data, station->now.wall),
    };
    buffer_free(&body);
    lane->outbox->under_way++;
    workers_submit(lane->workers, &attempt->job);
}

static void lane_fill(struct lane *lane)
{
    struct station *station = lane->outbox->station;
    const char *name = lane->endpoint->audience->name;
    if (!attempt_find(lane, 0))
        return;
    int64_t due[ATTEMPTS_AT_ONCE];
    size_t count = station_deliveries_due(station, name, due, ATTEMPTS_AT_ONCE);
    for (size_t i = 0; i < count; i++)
        attempt_start(lane, due[i]);
    int64_t next = store_deliveries_next_due(station->store, name, station->now.steady);
    if (next)
        timer_within(lane->outbox->look, next - station->now.steady);
}

static void on_look(void *context)
{
    struct outbox *outbox = context;
    struct station *station = outbox->station;
    if (outbox->recalled || (outbox->resumed && !outbox->lane_count))
        return;
    timer_within(outbox->look, LOOK_EVERY_MS);
    if (*station->storage_fault)
        return;
    station_begin(station);
    if (!outbox->resumed)
        station_deliveries_resume(station);
    for (size_t i = 0; i < outbox->lane_count; i++)
        lane_fill(&outbox->lanes[i]);
    outbox->resumed |= station_commit(station);
}

static void on_events(void *context, const struct event_batch *batch)
{
    struct outbox *outbox = context;
    if (batch->queued)
        timer_within(outbox->look, 0);
}

struct outbox *outbox_start(sd_event *loop, struct station *station,
                            const struct endpoint *endpoints)
{
    curl_global_init(CURL_GLOBAL_DEFAULT);
    struct outbox *outbox = memory_new(sizeof *outbox);
    outbox->station = station;
    outbox->look = timer_new(loop, on_look, outbox);
    outbox->lane_count = station->settings->paging.count;
    for (size_t i = 0; i < outbox->lane_count; i++)
        outbox->lanes[i] = (struct lane){.outbox = outbox,
                                         .endpoint = &endpoints[i],
                                         .workers = workers_start(loop, ATTEMPTS_AT_ONCE, NULL)};
    station_listen(station, on_events, outbox);
    timer_within(outbox->look, 0);
    return outbox;
}

bool outbox_recall(struct outbox *outbox)
{
    outbox->recalled = true;
    return !outbox->under_way;
}

void outbox_close(struct outbox *outbox)
{
    if (!outbox)
        return;
    outbox_recall(outbox);
    for (size_t i = 0; i < outbox->lane_count; i++)
        workers_stop(outbox->lanes[i].workers);
}

void outbox_free(struct outbox *outbox)
{
    if (!outbox)
        return;
    timer_free(outbox->look);
    free(outbox);
    curl_global_cleanup();
}
