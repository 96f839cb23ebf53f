/* Publishes the stored alarm events on the `alarm` topic, in order and at least once. It follows
 * the database, so an event outlives a broker that is down and a crash between commit and publish.
 */
#pragma once

#include "daemon/mqtt/link.h"
#include "daemon/station/station.h"

/* libmosquitto scans all that is unconfirmed at each publish, so there must not be much. */
enum { ALARM_FEED_WINDOW = 512 };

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

void alarm_feed_init(struct alarm_feed *feed, struct station *station, struct link *link,
                     const char *prefix);

/* Sends what it can, if it is behind. Call it only while connected, and outside a transaction. */
void alarm_feed_pump(struct alarm_feed *feed);

void alarm_feed_delivered(struct alarm_feed *feed, int id);

/* After a lost connection: what was not confirmed will be sent again. */
void alarm_feed_rewind(struct alarm_feed *feed);

/* Stores how far it has come, in a transaction of its own. */
void alarm_feed_save(struct alarm_feed *feed);
