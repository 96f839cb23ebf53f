/* The two links that a shadow station hears the cuffs through. */
#include "daemon/mqtt/disk_outage.h"

#include <assert.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/mqtt/inbox.h"
#include "daemon/station/health.h"

enum { LOOK_LASTS_MS = 2000, BATCH_MOST = 200, MESSAGE_IDS = 65536, UNSENT_MOST = 1024 * 1024 };

struct outage_link {
    sd_event *loop;
    const struct station *station;
    struct station *shadow;
    const struct broker_settings *settings;
    struct broker *broker;
    struct link *live, *look;
    bool heard_live; /* at some time in this outage */
    bool looking;    /* the look is connected */
    struct timer *look_end;
    struct buffer unsent; /* alarm events, each ended by a NUL */
    int batch;            /* messages in the shadow's open transaction */

    /* A mute link cannot ping, so the broker soon drops it, and then delivers everything again. Old
     * readings with no time would pass for new. So this has a hash of what came under each id. */
    uint32_t looked_at[MESSAGE_IDS];
};

static void batch_join(struct outage_link *outage)
{
    if (!outage->batch++)
        station_begin(outage->shadow);
}

static bool on_message(void *context, const struct link_message *message)
{
    struct outage_link *outage = context;
    batch_join(outage);
    struct cuff_topic topic;
    if (!sources_take(&outage->settings->sources, outage->shadow, message) &&
        topic_split(message->topic, outage->settings->prefix, &topic))
        inbox_take(outage->shadow, outage->settings->prefix, message);
    return outage->batch < BATCH_MOST;
}

static bool batch_settle(void *context)
{
    struct outage_link *outage = context;
    if (outage->batch)
        station_commit(outage->shadow);
    outage->batch = 0;
    return true;
}

static uint32_t message_hash(const struct link_message *message)
{
    unsigned char key[crypto_shorthash_KEYBYTES] = {0};
    uint32_t hash[crypto_shorthash_BYTES / sizeof(uint32_t)];
    struct span topic = span_of(message->topic), payload = message->payload;
    crypto_shorthash(key, (const unsigned char *)topic.start, topic.size, key);
    crypto_shorthash((unsigned char *)hash, (const unsigned char *)payload.start, payload.size,
                     key);
    return hash[0] | 1;
}

static bool on_look_message(void *context, const struct link_message *message)
{
    struct outage_link *outage = context;
    uint32_t hash = message_hash(message), *earlier = &outage->looked_at[message->id % MESSAGE_IDS];
    if (message->qos && *earlier == hash)
        return true;
    *earlier = hash;
    return on_message(outage, message);
}

static void look_stop(void *context)
{
    struct outage_link *outage = context;
    link_stop(outage->look);
    outage->look = NULL;
}

static void live_start(struct outage_link *outage);

static void on_look_connected(void *context, bool resumed)
{
    struct outage_link *outage = context;
    outage->looking = true;
    if (!resumed) {
        inbox_subscribe(outage->settings, outage->look, 1);
        batch_join(outage);
        station_session_lost(outage->shadow, broker_session_forgotten(outage->broker));
    }
    if (outage->heard_live)
        timer_within(outage->look_end, LOOK_LASTS_MS);
    if (!outage->live)
        live_start(outage);
}

static void on_look_lost(void *context, const char *why)
{
    struct outage_link *outage = context;
    outage->looking = false;
    if (!outage->live)
        TEXT_COPY(outage->shadow->broker_fault, why);
}

/* While the station's own link is up, nothing waits in its session. Nor is it looked into for what
 * has been heard live. */
static void look_start_if_due(struct outage_link *outage)
{
    static const struct link_owner owner = {
        .connected = on_look_connected,
        .lost = on_look_lost,
        .take = on_look_message,
        .settle = batch_settle,
    };
    if (outage->look || outage->heard_live || !*outage->station->broker_fault)
        return;
    outage->look =
        link_start(outage->loop, &(struct link_options){.settings = outage->settings,
                                                        .kind = LINK_LOOK,
                                                        .session = broker_client_id(outage->broker),
                                                        .owner = &owner,
                                                        .context = outage});
}

/* What was raised before the live link was up is not left out. */
static void events_publish(struct outage_link *outage)
{
    char topic[TOPIC_SIZE];
    snprintf(topic, sizeof topic, "%s/alarm", outage->settings->prefix);
    if (*outage->shadow->broker_fault && outage->unsent.size < UNSENT_MOST)
        return;
    for (size_t at = 0; outage->live && at < outage->unsent.size;) {
        struct span body = span_of(outage->unsent.data + at);
        link_publish(outage->live, &(struct link_message){.topic = topic, .payload = body});
        at += body.size + 1;
    }
    buffer_free(&outage->unsent);
}

static void on_connected(void *context, bool resumed)
{
    (void)resumed;
    struct outage_link *outage = context;
    inbox_subscribe(outage->settings, outage->live, 0);
}

static void on_subscribed(void *context)
{
    struct outage_link *outage = context;
    log_info("checking limits in memory until the database can be written");
    *outage->shadow->broker_fault = '\0';
    events_publish(outage);
    look_start_if_due(outage);
    outage->heard_live = true;
    if (outage->looking)
        timer_within(outage->look_end, LOOK_LASTS_MS);
}

/* Nothing shows when a look has had all that the broker will send it, so it does not count as
 * hearing the cuffs. */
static void on_lost(void *context, const char *why)
{
    struct outage_link *outage = context;
    if (!text_equal(why, outage->shadow->broker_fault))
        log_warning("no second link to the broker: %s", why);
    TEXT_COPY(outage->shadow->broker_fault, why);
    look_start_if_due(outage);
}

static void live_start(struct outage_link *outage)
{
    static const struct link_owner owner = {
        .connected = on_connected,
        .subscribed = on_subscribed,
        .lost = on_lost,
        .take = on_message,
        .settle = batch_settle,
    };
    assert(!outage->live);
    outage->live =
        link_start(outage->loop, &(struct link_options){.settings = outage->settings,
                                                        .kind = LINK_SECOND,
                                                        .session = broker_client_id(outage->broker),
                                                        .owner = &owner,
                                                        .context = outage});
}

static void on_events(void *context, const struct event_batch *batch)
{
    struct outage_link *outage = context;
    for (size_t i = 0; i < batch->alarm_count; i++)
        if (batch->alarms[i].event != ALARM_UPDATED)
            buffer_add(&outage->unsent, batch->alarms[i].body.data, batch->alarms[i].body.size + 1);
    events_publish(outage);
}

struct outage_link *outage_link_start(sd_event *loop, const struct station *station,
                                      struct station *shadow,
                                      const struct broker_settings *settings, struct broker *broker)
{
    assert(shadow != station); /* what it hears comes again, and would be stored twice */
    struct outage_link *outage = memory_new(sizeof *outage);
    *outage = (struct outage_link){.loop = loop,
                                   .station = station,
                                   .shadow = shadow,
                                   .settings = settings,
                                   .broker = broker,
                                   .look_end = timer_new(loop, look_stop, outage)};
    look_start_if_due(outage);
    if (!outage->look)
        live_start(outage);
    station_listen(shadow, on_events, outage);
    return outage;
}

void outage_link_stop(struct outage_link *outage)
{
    if (!outage)
        return;
    assert(!outage->batch);
    station_unlisten(outage->shadow, outage);
    link_stop(outage->look);
    link_stop(outage->live);
    timer_free(outage->look_end);
    buffer_free(&outage->unsent);
    free(outage);
}
