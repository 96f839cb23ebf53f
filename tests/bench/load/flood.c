/* Messages are delivered in order, so the last reading's receipt says that all are stored. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "proto/civil.h"
#include "tests/bench/load/client.h"
#include "tests/bench/load/load.h"
#include "tests/bench/load/traffic.h"

#define BACKLOG_EVERY (5 * MINUTE_MS)

struct flood {
    const struct options *options;
    long size;             /* readings in a message */
    int64_t backlog_start; /* such that each cuff's backlog ends about now */
    long sent;             /* messages */
    long receipted;        /* readings */
    struct buffer text;
};

static void on_receipt(void *context, const char *topic, const char *payload)
{
    (void)topic;
    struct flood *flood = context;
    const char *at = strchr(payload, '[');
    for (; at && *at && *at != ']'; at += 1 + strcspn(at + 1, ",]"))
        flood->receipted++;
}

static void message_publish(struct flood *flood, struct client *publisher)
{
    const struct options *options = flood->options;
    long cuff = options->cuff + flood->sent % options->cuffs;
    long before = flood->sent / options->cuffs * flood->size;
    bool last = ++flood->sent == options->count;
    for (long i = 0; i < flood->size; i++) {
        if (options->array)
            buffer_add_text(&flood->text, i ? "," : "[");
        int64_t time =
            options->array ? flood->backlog_start + (before + i) * BACKLOG_EVERY : wall_ms();
        traffic_add(&flood->text, cuff, options->first + before + i, time,
                    options->receipts || last);
    }
    if (options->array)
        buffer_add_text(&flood->text, "]");
    client_publish_reading(publisher, cuff, &flood->text);
}

static bool may_publish(const struct flood *flood, const struct client *publisher)
{
    const struct options *options = flood->options;
    return flood->sent < options->count &&
           flood->sent - publisher->acknowledged < options->window &&
           (!options->ahead || flood->sent - flood->receipted / flood->size < options->ahead);
}

void flood_run(const struct options *options)
{
    if (!options->cuffs || !options->count || !options->window)
        errx(EXIT_FAILURE, "flood needs cuffs, count and window");
    struct flood flood = {.options = options, .size = options->array ? options->array : 1};
    long each = (options->count + options->cuffs - 1) / options->cuffs * flood.size;
    flood.backlog_start = wall_ms() - each * BACKLOG_EVERY;
    struct client publisher = {0}, subscriber = {.take = on_receipt, .context = &flood};
    client_connect(&publisher, options->broker);
    client_connect(&subscriber, options->broker);
    client_subscribe(&subscriber, PREFIX "/cuff/+/receipt", 0);

    int64_t began = steady_ns();
    for (long owed = flood.size * (options->receipts ? options->count : 1);
         flood.receipted < owed;) {
        while (may_publish(&flood, &publisher))
            message_publish(&flood, &publisher);
        client_exchange(&publisher, &subscriber);
    }
    printf("{\"readings\":%ld,\"each\":%ld,\"seconds\":%.6f}\n", options->count * flood.size, each,
           (double)(steady_ns() - began) / SECOND_NS);
    buffer_free(&flood.text);
    client_close(&publisher);
    client_close(&subscriber);
}
