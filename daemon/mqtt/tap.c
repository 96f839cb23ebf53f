#include "daemon/mqtt/tap.h"

#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/mqtt/inbox.h"
#include "daemon/mqtt/sources.h"
#include "daemon/station/lookout.h"

enum { LOOK_LASTS_MS = 2000, BATCH_MOST = 200, MESSAGE_IDS = 65536, UNSENT_MOST = 1024 * 1024 };

struct tap {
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

static void batch_join(struct tap *tap)
{
    if (!tap->batch++)
        station_begin(tap->shadow);
}

static bool on_message(void *context, const struct link_message *message)
{
    struct tap *tap = context;
    batch_join(tap);
    struct cuff_topic topic;
    if (!sources_take(&tap->settings->sources, tap->shadow, message) &&
        topic_split(message->topic, tap->settings->prefix, &topic))
        inbox_take(tap->shadow, tap->settings->prefix, message);
    return tap->batch < BATCH_MOST;
}

static bool batch_settle(void *context)
{
    struct tap *tap = context;
    if (tap->batch)
        station_commit(tap->shadow);
    tap->batch = 0;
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
    struct tap *tap = context;
    uint32_t hash = message_hash(message), *earlier = &tap->looked_at[message->id % MESSAGE_IDS];
    if (message->qos && *earlier == hash)
        return true;
    *earlier = hash;
    return on_message(tap, message);
}

static void look_stop(void *context)
{
    struct tap *tap = context;
    link_stop(tap->look);
    tap->look = NULL;
}

static void live_start(struct tap *tap);

static void on_look_connected(void *context, bool resumed)
{
    struct tap *tap = context;
    tap->looking = true;
    if (!resumed) {
        inbox_subscribe(tap->settings, tap->look, 1);
        batch_join(tap);
        station_session_lost(tap->shadow, broker_session_forgotten(tap->broker));
    }
    if (tap->heard_live)
        timer_within(tap->look_end, LOOK_LASTS_MS);
    if (!tap->live)
        live_start(tap);
}

static void on_look_lost(void *context, const char *why)
{
    struct tap *tap = context;
    tap->looking = false;
    if (!tap->live)
        TEXT_COPY(tap->shadow->broker_fault, why);
}

/* While the station's own link is up, nothing waits in its session. Nor is it looked into for what
 * has been heard live. */
static void look_start_if_due(struct tap *tap)
{
    static const struct link_owner owner = {
        .connected = on_look_connected,
        .lost = on_look_lost,
        .take = on_look_message,
        .settle = batch_settle,
    };
    if (tap->look || tap->heard_live || !*tap->station->broker_fault)
        return;
    tap->look =
        link_start(tap->loop, &(struct link_options){.settings = tap->settings,
                                                     .kind = LINK_LOOK,
                                                     .session = broker_client_id(tap->broker),
                                                     .owner = &owner,
                                                     .context = tap});
}

/* What was raised before the live link was up is not left out. */
static void events_publish(struct tap *tap)
{
    char topic[TOPIC_SIZE];
    snprintf(topic, sizeof topic, "%s/alarm", tap->settings->prefix);
    if (*tap->shadow->broker_fault && tap->unsent.size < UNSENT_MOST)
        return;
    for (size_t at = 0; tap->live && at < tap->unsent.size;) {
        struct span body = span_of(tap->unsent.data + at);
        link_publish(tap->live, &(struct link_message){.topic = topic, .payload = body});
        at += body.size + 1;
    }
    buffer_free(&tap->unsent);
}

static void on_connected(void *context, bool resumed)
{
    (void)resumed;
    struct tap *tap = context;
    inbox_subscribe(tap->settings, tap->live, 0);
}

static void on_subscribed(void *context)
{
    struct tap *tap = context;
    log_info("checking limits in memory until the database can be written");
    *tap->shadow->broker_fault = '\0';
    events_publish(tap);
    look_start_if_due(tap);
    tap->heard_live = true;
    if (tap->looking)
        timer_within(tap->look_end, LOOK_LASTS_MS);
}

/* Nothing shows when a look has had all that the broker will send it, so it does not count as
 * hearing the cuffs. */
static void on_lost(void *context, const char *why)
{
    struct tap *tap = context;
    if (!text_equal(why, tap->shadow->broker_fault))
        log_warning("no second link to the broker: %s", why);
    TEXT_COPY(tap->shadow->broker_fault, why);
    look_start_if_due(tap);
}

static void live_start(struct tap *tap)
{
    static const struct link_owner owner = {
        .connected = on_connected,
        .subscribed = on_subscribed,
        .lost = on_lost,
        .take = on_message,
        .settle = batch_settle,
    };
    tap->live =
        link_start(tap->loop, &(struct link_options){.settings = tap->settings,
                                                     .kind = LINK_SECOND,
                                                     .session = broker_client_id(tap->broker),
                                                     .owner = &owner,
                                                     .context = tap});
}

static void on_news(void *context, const struct news *news)
{
    struct tap *tap = context;
    for (size_t i = 0; i < news->alarm_count; i++)
        if (news->alarms[i].event != ALARM_UPDATED)
            buffer_add(&tap->unsent, news->alarms[i].body.data, news->alarms[i].body.size + 1);
    events_publish(tap);
}

struct tap *tap_start(sd_event *loop, const struct station *station, struct station *shadow,
                      const struct broker_settings *settings, struct broker *broker)
{
    struct tap *tap = memory_new(sizeof *tap);
    *tap = (struct tap){.loop = loop,
                        .station = station,
                        .shadow = shadow,
                        .settings = settings,
                        .broker = broker,
                        .look_end = timer_new(loop, look_stop, tap)};
    look_start_if_due(tap);
    if (!tap->look)
        live_start(tap);
    station_listen(shadow, on_news, tap);
    return tap;
}

void tap_stop(struct tap *tap)
{
    if (!tap)
        return;
    station_unlisten(tap->shadow, tap);
    link_stop(tap->look);
    link_stop(tap->live);
    timer_free(tap->look_end);
    buffer_free(&tap->unsent);
    free(tap);
}
