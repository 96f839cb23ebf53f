#include "daemon/mqtt/alarm_feed.h"

#include <stdio.h>

#include "daemon/store/alarms.h"

static const char position_fact[] = "alarm_topic_position";

void alarm_feed_init(struct alarm_feed *feed, struct station *station, struct link *link,
                     const char *prefix)
{
    *feed = (struct alarm_feed){.station = station, .link = link};
    snprintf(feed->topic, sizeof feed->topic, "%s/alarm", prefix);
    feed->saved = feed->confirmed = store_fact(station->store, position_fact);
    alarm_feed_rewind(feed);
}

void alarm_feed_rewind(struct alarm_feed *feed)
{
    feed->sent = feed->confirmed;
    feed->count = 0;
    feed->behind = true;
}

static void event_publish(void *context, int64_t entry, const char *body)
{
    struct alarm_feed *feed = context;
    size_t slot = (feed->first + feed->count++) % ALARM_FEED_WINDOW;
    feed->window[slot].id = link_publish(
        feed->link,
        &(struct link_message){.topic = feed->topic, .payload = span_of(body), .qos = 1});
    feed->window[slot].entry = feed->sent = entry;
}

void alarm_feed_pump(struct alarm_feed *feed)
{
    if (!feed->behind || feed->count == ALARM_FEED_WINDOW)
        return;
    struct store *store = feed->station->store;
    store_alarm_bodies(store, feed->sent, (int64_t)(ALARM_FEED_WINDOW - feed->count), event_publish,
                       feed);
    feed->behind = feed->count == ALARM_FEED_WINDOW || store_error(store);
}

/* A broker confirms QoS 1 messages in the order in which it got them. */
void alarm_feed_delivered(struct alarm_feed *feed, int id)
{
    if (!feed->count || feed->window[feed->first].id != id)
        return;
    feed->confirmed = feed->window[feed->first].entry;
    feed->first = (feed->first + 1) % ALARM_FEED_WINDOW;
    feed->count--;
}

void alarm_feed_save(struct alarm_feed *feed)
{
    int64_t position = feed->confirmed;
    if (position == feed->saved)
        return;
    station_begin(feed->station);
    store_fact_set(feed->station->store, position_fact, position);
    if (station_commit(feed->station))
        feed->saved = position;
}
