/* The station's side of MQTT: all that has arrived goes into one transaction, and its events go
 * out. */
#pragma once

#include <systemd/sd-event.h>

#include "daemon/mqtt/link.h"
#include "daemon/mqtt/settings.h"
#include "daemon/station/station.h"

struct broker;

/* Returns at once, and keeps trying for as long as the broker is not there. */
struct broker *broker_start(sd_event *loop, struct station *station,
                            const struct broker_settings *settings);

/* That of the station's session. */
const char *broker_client_id(const struct broker *broker);

/* The broker has turned out not to have the station's session. That is put on record once the
 * station can write. Returns the steady time up to which nothing is missing; or 0 if there never
 * was a session. */
int64_t broker_session_forgotten(struct broker *broker);

/* Call it after each of the station's ticks. */
void broker_tick(struct broker *broker);

/* Takes NULL. The station must not commit again afterwards. */
void broker_stop(struct broker *broker);

/* Publishes the stored alarm events on the `alarm` topic, in order and at least once. It follows
 * the database, so an event outlives a broker that is down and a crash between commit and publish.
 */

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
