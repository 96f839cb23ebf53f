#include "daemon/mqtt/broker.h"

#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/mqtt/alarm_feed.h"
#include "daemon/mqtt/floods.h"
#include "daemon/mqtt/inbox.h"
#include "daemon/mqtt/sources.h"
#include "daemon/station/lookout.h"

/* A batch ends as soon as nothing more has come, so light traffic never waits. In a flood this
 * bounds how long its first reading waits for the commit. A long batch writes each patient's pages
 * once for several readings, and so shortens the broker's queue by more than it adds. */
enum { BATCH_MOST_MS = 100 };

struct broker {
    struct station *station;
    const struct broker_settings *settings;
    struct link *link;
    bool connected;
    char client_id[32], presence_topic[TOPIC_SIZE], heartbeat_topic[TOPIC_SIZE];
    struct alarm_feed alarms;
    struct floods floods;

    bool in_batch; /* its transaction is open */
};

static struct link_message presence(const struct broker *broker, const char *body)
{
    return (struct link_message){
        .topic = broker->presence_topic, .payload = span_of(body), .qos = 1, .retained = true};
}

static void presence_publish(struct broker *broker, const char *body)
{
    struct link_message message = presence(broker, body);
    link_publish(broker->link, &message);
}

static const char *hindrance(void *context)
{
    struct broker *broker = context;
    return *broker->station->storage_fault ? "waiting until readings can be stored again" : NULL;
}

static void on_connected(void *context)
{
    struct broker *broker = context;
    char filter[TOPIC_SIZE];
    snprintf(filter, sizeof filter, "%s/cuff/#", broker->settings->prefix);
    link_subscribe(broker->link, filter, 1);
    sources_subscribe(&broker->settings->sources, broker->link, 1);
    link_subscribe(broker->link, broker->heartbeat_topic, 1);
    broker->connected = true;
}

static void on_subscribed(void *context)
{
    struct broker *broker = context;
    const struct address *address = &broker->settings->address;
    log_info("subscribed at the broker %s:%d", address->host, address->port);
    *broker->station->broker_fault = '\0';
    presence_publish(broker, "{\"up\":true,\"state\":\"up\"}");
}

static void on_lost(void *context, const char *why)
{
    struct broker *broker = context;
    const struct address *address = &broker->settings->address;
    if (!text_equal(why, broker->station->broker_fault))
        log_warning("no link to the broker %s:%d: %s", address->host, address->port, why);
    TEXT_COPY(broker->station->broker_fault, why);
    broker->connected = false;
    alarm_feed_rewind(&broker->alarms);
}

static bool on_message(void *context, const struct link_message *message)
{
    struct broker *broker = context;
    struct station *station = broker->station;
    if (text_equal(message->topic, broker->heartbeat_topic)) {
        station_heartbeat(station);
        return true;
    }
    floods_count(&broker->floods, message->topic);
    if (!broker->in_batch) {
        broker->in_batch = true;
        station_begin(station);
    }
    station->now = clock_now(station->clock);
    if (!sources_take(&broker->settings->sources, station, message))
        inbox_take(station, broker->settings->prefix, message);
    return station->now.steady - station->began < BATCH_MOST_MS;
}

static void on_delivered(void *context, int id)
{
    struct broker *broker = context;
    alarm_feed_delivered(&broker->alarms, id);
}

static bool batch_settle(void *context)
{
    struct broker *broker = context;
    bool stored = !broker->in_batch || station_commit(broker->station);
    broker->in_batch = false;
    if (stored && broker->connected)
        alarm_feed_pump(&broker->alarms);
    return stored;
}

static void on_news(void *context, const struct news *news)
{
    struct broker *broker = context;
    if (!broker->connected)
        return;
    broker->alarms.behind |= news->alarm_count > 0;
    alarm_feed_pump(&broker->alarms);
    for (size_t i = 0; i < news->cuff_count; i++) {
        const struct cuff_news *item = &news->cuffs[i];
        char topic[TOPIC_SIZE];
        topic_of_cuff(topic, broker->settings->prefix, item->device, item->leaf);
        link_publish(broker->link, &(struct link_message){.topic = topic,
                                                          .payload = span_of(item->body.data),
                                                          .qos = item->reliable});
    }
}

struct broker *broker_start(sd_event *loop, struct station *station,
                            const struct broker_settings *settings)
{
    static const struct link_owner owner = {
        .hindrance = hindrance,
        .connected = on_connected,
        .subscribed = on_subscribed,
        .lost = on_lost,
        .take = on_message,
        .delivered = on_delivered,
        .settle = batch_settle,
    };
    struct broker *broker = memory_new(sizeof *broker);
    *broker = (struct broker){.station = station, .settings = settings};
    /* The session belongs with the database, so that two stations on one broker never share it. */
    snprintf(broker->client_id, sizeof broker->client_id, "cuffd-%012lx",
             store_fact(station->store, "station_id"));
    snprintf(broker->presence_topic, sizeof broker->presence_topic, "%s/station", settings->prefix);
    snprintf(broker->heartbeat_topic, sizeof broker->heartbeat_topic, "%s/heartbeat/%s",
             settings->prefix, broker->client_id);
    broker->link =
        link_start(loop, &(struct link_options){
                             .settings = settings,
                             .client_id = broker->client_id,
                             .persistent = true,
                             .will = presence(broker, "{\"up\":false,\"state\":\"lost\"}"),
                             .owner = &owner,
                             .context = broker,
                         });
    alarm_feed_init(&broker->alarms, station, broker->link, settings->prefix);
    station_listen(station, on_news, broker);
    return broker;
}

const char *broker_client_id(const struct broker *broker)
{
    return broker->client_id;
}

void broker_tick(struct broker *broker)
{
    /* At QoS 0, so that the broker keeps none to deliver late. */
    link_publish(broker->link, &(struct link_message){.topic = broker->heartbeat_topic,
                                                      .payload = span_of("{}")});
    broker->station->floods = floods_tick(&broker->floods);
    alarm_feed_save(&broker->alarms);
}

void broker_stop(struct broker *broker)
{
    if (!broker)
        return;
    alarm_feed_save(&broker->alarms);
    presence_publish(broker, "{\"up\":false,\"state\":\"off\"}");
    link_stop(broker->link);
    free(broker);
}
