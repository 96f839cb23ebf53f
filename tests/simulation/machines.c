/* The broker, the disk and the clock, around a real station. This stands in for daemon/mqtt and for
 * the service, and follows their order: take a batch, commit it, and only then acknowledge it. */
#include <errno.h>
#include <limits.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/file.h"
#include "daemon/base/memory.h"
#include "daemon/station/disk_outage.h"
#include "daemon/station/health.h"
#include "daemon/station/readings.h"
#include "daemon/station/tick.h"
#include "daemon/store/readings.h"
#include "tests/simulation/promises.h"

enum { BATCH_MOST = 6 };

static ssize_t write_refuse(int descriptor, const void *bytes, size_t size, off_t offset)
{
    (void)descriptor, (void)bytes, (void)size, (void)offset;
    errno = ENOSPC;
    return -1;
}

static void disk_set_failing(bool failing)
{
    sqlite3_vfs *vfs = sqlite3_vfs_find(NULL);
    sqlite3_syscall_ptr call = failing ? (sqlite3_syscall_ptr)write_refuse : NULL;
    vfs->xSetSystemCall(vfs, "pwrite64", call);
    vfs->xSetSystemCall(vfs, "pwrite", call);
}

static void clock_follow(struct world *world)
{
    world->moment = (struct moment){.wall = world->now + world->station_skew, .steady = world->now};
}

static bool station_is_linked(const struct world *world)
{
    return world->station && !*world->station->storage_fault;
}

bool broker_is_flowing(const struct world *world)
{
    return station_is_linked(world) && !world->broker_stalled;
}

struct message *broker_publish(struct world *world, struct sim_cuff *cuff)
{
    if (world->queued == QUEUE_MOST)
        abort();
    struct message *message = &world->queue[world->queued++];
    *message = (struct message){.cuff = cuff, .sent = world->now};
    return message;
}

static void receipts_hear(void *context, const struct event_batch *batch)
{
    struct world *world = context;
    for (size_t i = 0; i < batch->cuff_count; i++) {
        const char *ids = strstr(batch->cuffs[i].body.data, "\"ids\":[\"");
        if (ids)
            world->measurements[strtol(ids + strlen("\"ids\":[\""), NULL, 10) - 1].receipted = true;
    }
}

static void station_run(struct world *world)
{
    struct problem problem = {0};
    struct store *store = store_open(world->database, &problem);
    if (!store) {
        printf("%s\n", problem.detail);
        exit(2);
    }
    world->station = station_new(store, &world->clock, world->settings);
    *world->station->broker_fault = '\0';
    station_listen(world->station, receipts_hear, world);
    broker_publish(world, NULL);
}

static void station_end(struct world *world)
{
    disk_set_failing(false);
    shadow_close(world->shadow);
    if (world->station)
        store_close(world->station->store);
    station_free(world->station);
    world->station = world->shadow = NULL;
}

/* Copying an empty database is much faster than migrating one. */
static void database_renew(struct world *world)
{
    struct buffer *empty = &world->empty_database;
    if (!empty->size) {
        store_close(store_open(world->database, &(struct problem){0}));
        file_read(world->database, SIZE_MAX / 2, empty, &(struct problem){0});
    }
    FILE *file = fopen(world->database, "wb");
    if (!file || !fwrite(empty->data, empty->size, 1, file) || fclose(file))
        abort();
}

void machines_start(struct world *world)
{
    world->clock.simulated = &world->moment;
    clock_follow(world);
    database_renew(world);
    station_run(world);
    broker_deliver(world);
    station_tick(world->station);
}

void machines_stop(struct world *world)
{
    station_end(world);
    unlink(world->database);
}

/* As the service does once a write has failed: leave the broker, and watch the ward in memory. */
static void outage_follow(struct world *world)
{
    if (station_is_linked(world) || !world->station || world->shadow)
        return;
    world_tell(world, "a write fails, and the ward is watched in memory");
    progress_stall(&world->station->timing.progress, world->now);
    struct problem problem = {0};
    struct store *reader = store_open_reader(world->station->store, &problem);
    world->shadow = reader ? shadow_open(world->station, reader, &problem) : NULL;
    store_close(reader);
    if (!world->shadow)
        promise_break(world, "Never silent: the ward cannot be watched: %s", problem.detail);
    for (int i = 0; i < world->queued; i++)
        world->queue[i].shadowed = false;
}

bool request_begin(struct world *world)
{
    if (station_is_linked(world))
        station_begin(world->station);
    return station_is_linked(world);
}

bool request_end(struct world *world, bool granted)
{
    if (!granted) {
        station_rollback(world->station);
        return false;
    }
    bool stored = station_commit(world->station);
    outage_follow(world);
    return stored;
}

/* Returns the id of the reading that it added, or 0. */
static int64_t message_take(struct world *world, struct station *station,
                            const struct message *message)
{
    if (!message->cuff) {
        progress_mark(&station->timing.progress, message->sent, world->now);
        return 0;
    }
    struct arrival arrival = {.device = message->cuff->device,
                              .payload = span_of(message->payload)};
    if (!message->measurement) {
        station_take_status(station, &arrival);
        return 0;
    }
    int64_t before = store_reading_last_id(station->store);
    station_take_message(station, &arrival);
    int64_t after = store_reading_last_id(station->store);
    return after > before ? after : 0;
}

static void copy_note(struct world *world, struct measurement *measurement, int64_t id)
{
    struct reading reading;
    if (!id || measurement->copy_count == COPIES_MOST ||
        !store_reading_load(world->station->store, id, &reading))
        return;
    measurement->copies[measurement->copy_count++] = (struct copy){id, reading.patient};
    struct sim_cuff *cuff = measurement->cuff;
    cuff->user_known |= measurement->user && reading.patient && !reading.unreadable &&
                        measurement->time >= cuff->moved && !world_move_is_unrecorded(cuff);
    world_tell(world, "  the station files reading %d under patient %ld. %s", measurement->number,
               reading.patient, doubt_explanation(reading.doubt));
}

/* Whether it is the first of its measurement that the station has had. */
static bool message_is_first(const struct world *world, int position)
{
    const struct measurement *measurement = world->queue[position].measurement;
    for (int i = 0; i < position; i++)
        if (world->queue[i].measurement == measurement)
            return false;
    return measurement && !measurement->deliveries;
}

/* Unless they are `acknowledged`, the broker keeps the messages, to deliver again. */
static void batch_deliver(struct world *world, int count, bool acknowledged)
{
    int64_t ids[BATCH_MOST];
    station_begin(world->station);
    for (int i = 0; i < count; i++) {
        ids[i] = message_take(world, world->station, &world->queue[i]);
        if (message_is_first(world, i))
            promises_check_arrival(world, world->station, world->queue[i].measurement);
    }
    if (!request_end(world, true))
        return;
    for (int i = 0; i < count; i++) {
        struct measurement *measurement = world->queue[i].measurement;
        if (!measurement)
            continue;
        measurement->deliveries++;
        copy_note(world, measurement, ids[i]);
        promises_check_copies(world, measurement);
    }
    if (!acknowledged)
        return;
    world->queued -= count;
    memmove(world->queue, world->queue + count, (size_t)world->queued * sizeof *world->queue);
}

static int batch_size(struct world *world)
{
    int size = 1 + (int)pick(&world->choice, BATCH_MOST);
    return size < world->queued ? size : world->queued;
}

static void shadow_deliver(struct world *world)
{
    for (int i = 0; i < world->queued; i++) {
        struct message *message = &world->queue[i];
        if (message->shadowed || !message->cuff)
            continue;
        message->shadowed = true;
        station_begin(world->shadow);
        message_take(world, world->shadow, message);
        station_commit(world->shadow);
        if (message_is_first(world, i))
            promises_check_arrival(world, world->shadow, message->measurement);
    }
}

void broker_deliver(struct world *world)
{
    while (world->queued && broker_is_flowing(world))
        batch_deliver(world, batch_size(world), true);
    if (world->shadow && !world->broker_stalled)
        shadow_deliver(world);
}

/* The station's markers come back at once while the broker flows, and otherwise wait in it. */
void time_pass(struct world *world, int64_t duration)
{
    for (int64_t end = world->now + duration; world->now < end;) {
        world->now = world->now + SECOND_MS < end ? world->now + SECOND_MS : end;
        if (broker_is_flowing(world))
            progress_mark(&world->station->timing.progress, world->now, world->now);
    }
    clock_follow(world);
    if (broker_is_flowing(world))
        station_heartbeat(world->station);
    else if (station_is_linked(world))
        broker_publish(world, NULL);
    /* A tick for each second would be truer, but leave time for few events. */
    if (duration < SECOND_MS)
        return;
    if (world->shadow)
        shadow_tick(world->shadow, "the disk is full");
    else if (world->station)
        station_tick(world->station);
    outage_follow(world);
}

void time_wait(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    static const unsigned most_seconds[] = {5, 60, 60, 300, 300, 1200};
    (void)cuff, (void)person;
    unsigned most = most_seconds[pick(&world->choice, COUNT_OF(most_seconds))];
    time_pass(world, (1 + pick(&world->choice, most)) * SECOND_MS);
}

void broker_stall(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)cuff, (void)person;
    if (!world->broker_stalled)
        world_tell(world, "the broker stalls");
    world->broker_stalled = true;
}

/* As when the station is behind. */
void broker_drip(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)cuff, (void)person;
    if (!world->queued || !station_is_linked(world))
        return;
    world_tell(world, "a few messages get through");
    batch_deliver(world, batch_size(world), true);
}

/* At the worst moment: after a commit, and before its acknowledgements. */
void station_crash(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    if (!world->station)
        return;
    cuff_measure(world, cuff, person);
    if (world->queued && station_is_linked(world))
        batch_deliver(world, batch_size(world), false);
    world_tell(world, "the station is killed");
    station_end(world);
}

void disk_fail(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)cuff, (void)person;
    if (station_is_linked(world))
        disk_set_failing(true);
}

/* A broker that wakes may read the station's markers before the cuffs' older messages. */
static void markers_bring_forward(struct world *world)
{
    for (int i = 0, placed = 0; i < world->queued; i++) {
        struct message marker = world->queue[i];
        if (marker.cuff)
            continue;
        memmove(&world->queue[placed + 1], &world->queue[placed],
                (size_t)(i - placed) * sizeof marker);
        world->queue[placed++] = marker;
    }
}

void machines_recover(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)cuff, (void)person;
    disk_set_failing(false);
    if (broker_is_flowing(world))
        return;
    world_tell(world, "the broker, the disk and the station all work again");
    if (world->broker_stalled && station_is_linked(world) && pick(&world->choice, 2))
        markers_bring_forward(world);
    world->broker_stalled = false;
    if (!world->station) {
        station_run(world);
    } else if (world->shadow) {
        station_tick(world->station);
        shadow_close(world->shadow);
        world->shadow = NULL;
        broker_publish(world, NULL);
    }
    broker_deliver(world);
}

void station_clock_step(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    static const int64_t sizes[] = {10 * SECOND_MS, 90 * SECOND_MS, 10 * MINUTE_MS, HOUR_MS};
    (void)cuff, (void)person;
    if (!station_is_linked(world))
        return;
    int64_t step =
        sizes[pick(&world->choice, COUNT_OF(sizes))] * (pick(&world->choice, 2) ? 1 : -1);
    world->station_skew += step;
    world_tell(world, "the station's clock is moved by %ld s", step / SECOND_MS);
    time_pass(world, SECOND_MS);
}
