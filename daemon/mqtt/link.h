/* One connection to the broker, which keeps itself up.
 *
 * Left to itself, libmosquitto acknowledges a message before the program has seen it. In threaded
 * mode it only queues what it has to send. So the order here is: read all that has come, let the
 * owner store it, and only then write. If the owner cannot store it, the client is destroyed with
 * its acknowledgements unsent, and the broker delivers those messages again. */
#pragma once

#include <stdbool.h>
#include <systemd/sd-event.h>

#include "daemon/mqtt/settings.h"
#include "proto/text/span.h"

struct link_message {
    const char *topic;
    struct span payload;
    int qos;
    int id; /* of one that has come at QoS 1; the same each time that it is delivered */
    bool retained;
};

/* All are called on the event loop. Any but `connected` may be NULL. */
struct link_owner {
    /* Why it should not connect now, or NULL. */
    const char *(*hindrance)(void *context);

    /* The broker has taken the connection: time to subscribe. `resumed` if it had the session. */
    void (*connected)(void *context, bool resumed);

    /* Every subscription has been granted. */
    void (*subscribed)(void *context);

    /* The connection has ended, or an attempt has failed. What was unsent is gone. */
    void (*lost)(void *context, const char *why);

    /* A message has come. Returns whether the batch has room for more. */
    bool (*take)(void *context, const struct link_message *message);

    /* The broker has the message to which link_publish() gave `id`. */
    void (*delivered)(void *context, int id);

    /* Reading has ended for now. Returns whether what was taken may be acknowledged. */
    bool (*settle)(void *context);
};

enum link_kind {
    /* With no session. Never with the station's own login: a broker may take the client id from the
     * user name, and this would then wipe the station's session. */
    LINK_PASSING,
    /* The broker keeps its messages while it is away. */
    LINK_SESSION,
    /* Into a session, taking nothing: from the first message on, it writes nothing. */
    LINK_LOOK,
    /* With no session, beside the station's own, which it never harms. It chooses its login: the
     * second if that is taken; or else the station's, once the broker has shown that it keeps that
     * login's connections apart. On a broker that does not, finding out cuts the station's own link
     * once, with nothing lost. Start it only when the station's session has been connected to. */
    LINK_SECOND,
};

struct link_options {
    const struct broker_settings *settings;
    enum link_kind kind;
    const struct broker_login *login; /* only for LINK_PASSING */
    const char *session;              /* the station's client id, for the other kinds */
    struct link_message will;         /* none without a topic */
    const struct link_owner *owner;
    void *context;
};

struct link;

/* Connects in the background. What `options` points to must outlive the link. */
struct link *link_start(sd_event *loop, const struct link_options *options);

/* Sends what is queued, and disconnects so that the will is not published. Takes NULL. */
void link_stop(struct link *link);

/* For `lost` to ask: whether the broker refused the login or a subscription. */
bool link_was_refused(const struct link *link);

/* For `connected` to call. */
void link_subscribe(struct link *link, const char *filter, int qos);

/* Queues a message, and returns its id; or 0 if there is no connection. */
int link_publish(struct link *link, const struct link_message *message);
