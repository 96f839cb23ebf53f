/* The station's own link: batches of messages in, and receipts and alarm events out. */
#include "daemon/mqtt/broker.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/formats/json_reader.h"
#include "daemon/mqtt/floods.h"
#include "daemon/mqtt/inbox.h"
#include "daemon/mqtt/logins.h"
#include "daemon/station/health.h"
#include "daemon/store/alarms.h"

/* A batch ends as soon as nothing more has come, so light traffic never waits. In a flood this
 * bounds how long its first reading waits for the commit. A long batch writes each patient's pages
 * once for several readings, and so shortens the broker's queue by more than it adds. */
enum { BATCH_MOST_MS = 100 };

/* libmosquitto scans all that is unconfirmed at each publish, so there must not be much. */
enum { ALARM_FEED_WINDOW = 512 };

static const char session_fact[] = "broker.had_session";
static const char position_fact[] = "alarm_topic_position";

/* Publishes the stored alarm events on the `alarm` topic, in order and at least once. It follows
 * the database, so an event outlives a broker that is down and a crash between commit and publish.
 */
struct alarm_feed {
    struct station *station;
    struct link *link;
    char topic[TOPIC_SIZE];
    int64_t sent, confirmed, saved; /* how far it has come, as entries of the timeline */
    bool behind;                    /* there may be more to send */
    struct {
        int id;
        int64_t entry;
    } window[ALARM_FEED_WINDOW];
    size_t first, count;
};

struct broker {
    sd_event *loop;
    struct station *station;
    const struct broker_settings *settings;
    struct link *link;
    bool connected;
    char client_id[32], presence_topic[TOPIC_SIZE], heartbeat_topic[TOPIC_SIZE];
    struct alarm_feed alarms;
    struct floods floods;
    struct second_login *second_login;

    bool had_session; /* now or in an earlier run */
    /* The broker tells of a lost session only once, so that is kept until a commit succeeds. */
    int64_t missing_since;
    bool session_unrecorded;

    bool in_batch; /* its transaction is open */
};

/* After a lost connection: what was not confirmed will be sent again. */
static void alarm_feed_rewind(struct alarm_feed *feed)
{
    feed->sent = feed->confirmed;
    feed->count = 0;
    feed->behind = true;
}

static void alarm_feed_init(struct alarm_feed *feed, struct station *station, struct link *link,
                            const char *prefix)
{
    *feed = (struct alarm_feed){.station = station, .link = link};
    snprintf(feed->topic, sizeof feed->topic, "%s/alarm", prefix);
    feed->saved = feed->confirmed = store_fact(station->store, position_fact);
    alarm_feed_rewind(feed);
}

static void event_publish(void *context, int64_t entry, const char *body)
{
    struct alarm_feed *feed = context;
    assert(feed->count < ALARM_FEED_WINDOW);
    size_t slot = (feed->first + feed->count++) % ALARM_FEED_WINDOW;
    feed->window[slot].id = link_publish(
        feed->link,
        &(struct link_message){.topic = feed->topic, .payload = span_of(body), .qos = 1});
    feed->window[slot].entry = feed->sent = entry;
}

/* Sends what it can, if it is behind. Only while connected, and outside a transaction. */
static void alarm_feed_pump(struct alarm_feed *feed)
{
    if (!feed->behind || feed->count == ALARM_FEED_WINDOW)
        return;
    struct store *store = feed->station->store;
    store_alarm_bodies(store, feed->sent, (int64_t)(ALARM_FEED_WINDOW - feed->count), event_publish,
                       feed);
    feed->behind = feed->count == ALARM_FEED_WINDOW || store_error(store);
}

/* A broker confirms QoS 1 messages in the order in which it got them. */
static void alarm_feed_delivered(struct alarm_feed *feed, int id)
{
    if (!feed->count || feed->window[feed->first].id != id)
        return;
    feed->confirmed = feed->window[feed->first].entry;
    feed->first = (feed->first + 1) % ALARM_FEED_WINDOW;
    feed->count--;
}

/* Stores how far it has come, in a transaction of its own. */
static void alarm_feed_save(struct alarm_feed *feed)
{
    int64_t position = feed->confirmed;
    if (position == feed->saved)
        return;
    station_begin(feed->station);
    store_fact_set(feed->station->store, position_fact, position);
    if (station_commit(feed->station))
        feed->saved = position;
}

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

int64_t broker_session_forgotten(struct broker *broker)
{
    if (!broker->missing_since && broker->had_session)
        broker->missing_since = broker->station->timing.progress.reached;
    broker->session_unrecorded = true;
    return broker->missing_since;
}

static bool session_record(struct broker *broker)
{
    assert(!broker->in_batch);
    struct station *station = broker->station;
    if (!broker->session_unrecorded || *station->storage_fault)
        return true;
    station_begin(station);
    station_session_lost(station, broker->missing_since);
    store_fact_set(station->store, session_fact, broker->had_session);
    if (!station_commit(station))
        return false;
    broker->missing_since = 0;
    broker->session_unrecorded = false;
    return true;
}

static void on_connected(void *context, bool resumed)
{
    struct broker *broker = context;
    if (!resumed)
        broker_session_forgotten(broker);
    inbox_subscribe(broker->settings, broker->link, 1);
    link_subscribe(broker->link, broker->heartbeat_topic, 1);
    broker->connected = true;
}

/* At QoS 1, so that it waits its turn behind the readings, which the heartbeat would overtake. */
static void marker_publish(struct broker *broker)
{
    char text[48];
    snprintf(text, sizeof text, "{\"sent\":%ld}", clock_now(broker->station->clock).steady);
    link_publish(broker->link, &(struct link_message){.topic = broker->heartbeat_topic,
                                                      .payload = span_of(text),
                                                      .qos = 1});
}

static void on_subscribed(void *context)
{
    struct broker *broker = context;
    const struct address *address = &broker->settings->address;
    log_info("subscribed at the broker %s:%d", address->host, address->port);
    *broker->station->broker_fault = '\0';
    presence_publish(broker, "{\"up\":true,\"state\":\"up\"}");
    marker_publish(broker);
    broker->session_unrecorded |= !broker->had_session;
    broker->had_session = true;
    if (!broker->second_login)
        broker->second_login = second_login_check(broker->loop, broker->station, broker->settings);
}

static void on_lost(void *context, const char *why)
{
    struct broker *broker = context;
    const struct address *address = &broker->settings->address;
    if (!text_equal(why, broker->station->broker_fault))
        log_warning("no link to the broker %s:%d: %s", address->host, address->port, why);
    TEXT_COPY(broker->station->broker_fault, why);
    if (broker->connected)
        progress_stall(&broker->station->timing.progress, clock_now(broker->station->clock).steady);
    broker->connected = false;
    alarm_feed_rewind(&broker->alarms);
}

static void heartbeat_take(struct station *station, const struct link_message *message)
{
    cJSON *body = json_parse(message->payload, &(struct problem){0});
    double sent = cJSON_GetNumberValue(cJSON_GetObjectItem(body, "sent"));
    cJSON_Delete(body);
    int64_t now = clock_now(station->clock).steady;
    if (sent > 0 && sent <= (double)now)
        progress_mark(&station->timing.progress, (int64_t)sent, now);
    else
        station_heartbeat(station);
}

static bool on_message(void *context, const struct link_message *message)
{
    struct broker *broker = context;
    struct station *station = broker->station;
    if (text_equal(message->topic, broker->heartbeat_topic)) {
        heartbeat_take(station, message);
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
    stored = stored && session_record(broker);
    if (stored && broker->connected)
        alarm_feed_pump(&broker->alarms);
    return stored;
}

static void on_events(void *context, const struct event_batch *batch)
{
    struct broker *broker = context;
    if (!broker->connected)
        return;
    broker->alarms.behind |= batch->alarm_count > 0;
    alarm_feed_pump(&broker->alarms);
    for (size_t i = 0; i < batch->cuff_count; i++) {
        const struct cuff_notice *item = &batch->cuffs[i];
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
    *broker = (struct broker){.loop = loop,
                              .station = station,
                              .settings = settings,
                              .had_session = store_fact(station->store, session_fact)};
    /* The session belongs with the database, so that two stations on one broker never share it. */
    snprintf(broker->client_id, sizeof broker->client_id, "cuffd-%012lx",
             store_fact(station->store, "station_id"));
    snprintf(broker->presence_topic, sizeof broker->presence_topic, "%s/station", settings->prefix);
    snprintf(broker->heartbeat_topic, sizeof broker->heartbeat_topic, "%s/heartbeat/%s",
             settings->prefix, broker->client_id);
    broker->link =
        link_start(loop, &(struct link_options){
                             .settings = settings,
                             .kind = LINK_SESSION,
                             .session = broker->client_id,
                             .will = presence(broker, "{\"up\":false,\"state\":\"lost\"}"),
                             .owner = &owner,
                             .context = broker,
                         });
    alarm_feed_init(&broker->alarms, station, broker->link, settings->prefix);
    station_listen(station, on_events, broker);
    return broker;
}

const char *broker_client_id(const struct broker *broker)
{
    return broker->client_id;
}

void broker_tick(struct broker *broker)
{
    assert(!broker->in_batch); /* a batch is settled in the turn of the loop that began it */
    /* At QoS 0, so that the broker keeps none to deliver late. */
    link_publish(broker->link, &(struct link_message){.topic = broker->heartbeat_topic,
                                                      .payload = span_of("{}")});
    marker_publish(broker);
    session_record(broker);
    broker->station->floods = floods_tick(&broker->floods);
    alarm_feed_save(&broker->alarms);
}

void broker_stop(struct broker *broker)
{
    if (!broker)
        return;
    alarm_feed_save(&broker->alarms);
    presence_publish(broker, "{\"up\":false,\"state\":\"off\"}");
    second_login_stop(broker->second_login);
    link_stop(broker->link);
    free(broker);
}
