/* Connects, reads, writes and tries again, with libmosquitto on the event loop. */
#include "daemon/mqtt/link.h"

#include <assert.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <openssl/ssl.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/mqtt/dialler.h"

enum {
    RETRY_FIRST_MS = 100,
    RETRY_MOST_MS = 2000,
    HANDSHAKE_MOST_S = 10,
    UPKEEP_EVERY_MS = 1000,
    UNCONFIRMED_MOST = 1000,
};

/* The ways in which a LINK_SECOND tries to connect, in order. */
enum way {
    WAY_OWN_LOGIN,
    /* With the station's login, asking to resume a session under a new client id. That harms
     * nothing; and if the broker has one to resume, it is the station's. */
    WAY_TRIAL,
    WAY_SHARED_LOGIN,
};

#define NO_SECOND_LINK \
    "the broker gives the station's login one connection, and takes no second login"

struct link {
    sd_event *loop;
    struct link_options options;
    struct timer *retry, *upkeep, *flush;
    int64_t retry_delay;

    enum way way;
    bool trial_passed, login_is_single;
    char client_id[48];

    struct dialler *dialler;
    struct mosquitto *dialling;
    char fault[200]; /* why the attempt or connection is of no more use */
    bool refused;

    struct mosquitto *client; /* NULL between connections */
    sd_event_source *socket;
    bool connected, muted, reading, stopping;
    int handshake_seconds, subscriptions_awaited;
    bool progressed, batch_full;
};

static bool link_resumes(const struct link *link)
{
    enum link_kind kind = link->options.kind;
    return kind == LINK_SESSION || kind == LINK_LOOK || link->way == WAY_TRIAL;
}

static void fault_note(struct link *link, int status)
{
    if (status != MOSQ_ERR_SUCCESS && !*link->fault)
        TEXT_COPY(link->fault, client_status_text(status));
}

static void client_destroy(struct link *link)
{
    link->socket = sd_event_source_disable_unref(link->socket);
    mosquitto_destroy(link->client);
    link->client = NULL;
    link->connected = link->muted = false;
    timer_cancel(link->upkeep);
    timer_cancel(link->flush);
}

/* Whether a LINK_SECOND has another way to try at once. */
static bool way_advance(struct link *link)
{
    if (link->options.kind != LINK_SECOND || link->login_is_single)
        return false;
    bool onward = link->way == WAY_OWN_LOGIN
                      ? link->refused && link->options.settings->second.username
                      : link->way == WAY_TRIAL && link->trial_passed;
    link->way = onward ? link->way + 1 : WAY_OWN_LOGIN;
    return onward;
}

/* Ends the connection, with nothing more written, and makes a new one. */
static void link_drop(struct link *link, const char *why)
{
    client_destroy(link);
    if (way_advance(link)) {
        timer_within(link->retry, 0);
        return;
    }
    if (link->login_is_single && link->refused)
        why = NO_SECOND_LINK;
    if (link->options.owner->lost)
        link->options.owner->lost(link->options.context, why);
    timer_within(link->retry, link->retry_delay);
    link->retry_delay = MIN(2 * link->retry_delay, RETRY_MOST_MS);
}

static void cork(struct link *link, int on)
{
    setsockopt(mosquitto_socket(link->client), IPPROTO_TCP, TCP_CORK, &on, sizeof on);
}

static bool link_has_to_write(struct link *link)
{
    return !link->muted && mosquitto_want_write(link->client);
}

/* libmosquitto makes a write for each packet. Corked, a batch's acknowledgements leave as one. */
static void link_flush(void *context)
{
    struct link *link = context;
    assert(!link->reading); /* or it would acknowledge what is not yet stored */
    if (!*link->fault && link_has_to_write(link)) {
        cork(link, true);
        fault_note(link, mosquitto_loop_write(link->client, 1));
        cork(link, false);
    }
    if (*link->fault)
        link_drop(link, link->fault);
    else
        sd_event_source_set_io_events(link->socket, EPOLLIN | EPOLLRDHUP |
                                                        (link_has_to_write(link) ? EPOLLOUT : 0));
}

/* What TLS has decrypted and we have not read would not wake the loop again. */
static bool reading_goes_on(struct link *link)
{
    SSL *tls = mosquitto_ssl_get(link->client);
    return !*link->fault && ((link->progressed && !link->batch_full) || (tls && SSL_pending(tls)));
}

/* libmosquitto takes a connection that ends in the TLS handshake for one that is slow. */
static void handshake_check(struct link *link, uint32_t events)
{
    SSL *tls = mosquitto_ssl_get(link->client);
    if (!*link->fault && tls && !SSL_is_init_finished(tls) &&
        (events & (EPOLLRDHUP | EPOLLHUP | EPOLLERR)))
        TEXT_COPY(link->fault, "the connection ended in the TLS handshake");
}

static int on_socket(sd_event_source *source, int descriptor, uint32_t events, void *context)
{
    (void)source, (void)descriptor;
    struct link *link = context;
    link->reading = true;
    link->batch_full = false;
    /* Each call reads about one packet, and does not say whether there was one. */
    for (link->progressed = events & ~EPOLLOUT; reading_goes_on(link);) {
        link->progressed = false;
        fault_note(link, mosquitto_loop_read(link->client, 1));
    }
    handshake_check(link, events);
    if (link->options.owner->settle && !link->options.owner->settle(link->options.context))
        TEXT_COPY(link->fault, "readings cannot be stored, so they are left with the broker");
    link->reading = false;
    link_flush(link);
    return 0;
}

static void on_connect(struct mosquitto *client, void *context, int code, int flags)
{
    (void)client;
    struct link *link = context;
    bool resumed = flags & 1;
    link->progressed = true;
    if (code) {
        link->refused =
            code == CONNACK_REFUSED_BAD_USERNAME_PASSWORD || code == CONNACK_REFUSED_NOT_AUTHORIZED;
        TEXT_COPY(link->fault, mosquitto_connack_string(code));
    } else if (link->way == WAY_TRIAL) {
        link->trial_passed = !resumed;
        link->login_is_single = resumed;
        link->way = resumed ? WAY_OWN_LOGIN : WAY_TRIAL;
        TEXT_COPY(link->fault, NO_SECOND_LINK);
    } else {
        link->connected = true;
        link->options.owner->connected(link->options.context, resumed);
    }
}

static void on_subscribe(struct mosquitto *client, void *context, int id, int count,
                         const int *granted)
{
    (void)client, (void)id;
    struct link *link = context;
    link->progressed = true;
    if (count != 1 || granted[0] > 2 || (link_resumes(link) && granted[0] == 0)) {
        link->refused = true;
        TEXT_COPY(link->fault, "the broker refused a subscription at QoS 1");
        return;
    }
    if (--link->subscriptions_awaited)
        return;
    link->retry_delay = RETRY_FIRST_MS;
    if (link->options.owner->subscribed)
        link->options.owner->subscribed(link->options.context);
}

static void on_message(struct mosquitto *client, void *context, const struct mosquitto_message *in)
{
    (void)client;
    struct link *link = context;
    assert(link->reading); /* so `settle` follows */
    struct link_message message = {
        .topic = in->topic,
        .payload = {in->payload ? in->payload : "", (size_t)in->payloadlen},
        .qos = in->qos,
        .id = in->mid,
        .retained = in->retain,
    };
    link->progressed = true;
    link->muted = link->options.kind == LINK_LOOK;
    link->batch_full =
        link->options.owner->take && !link->options.owner->take(link->options.context, &message);
}

static void on_publish(struct mosquitto *client, void *context, int id)
{
    (void)client;
    struct link *link = context;
    link->progressed = true;
    if (link->options.owner->delivered)
        link->options.owner->delivered(link->options.context, id);
}

static void on_upkeep(void *context)
{
    struct link *link = context;
    timer_within(link->upkeep, UPKEEP_EVERY_MS);
    int status = mosquitto_loop_misc(link->client);
    bool greeting = !link->connected || link->subscriptions_awaited;
    if (status || mosquitto_socket(link->client) < 0 ||
        (greeting && ++link->handshake_seconds > HANDSHAKE_MOST_S))
        TEXT_COPY(link->fault, "the broker does not answer");
    link_flush(link);
}

/* Settles who this attempt connects as. NULL if there is nobody left to try. */
static const struct broker_login *identity_choose(struct link *link)
{
    const struct link_options *options = &link->options;
    const struct broker_settings *settings = options->settings;
    if (options->kind == LINK_PASSING) {
        snprintf(link->client_id, sizeof link->client_id, "cuffd-%08x", randombytes_random());
        return options->login;
    }
    if (options->kind != LINK_SECOND) {
        TEXT_COPY(link->client_id, options->session);
        return &settings->login;
    }
    if (link->way == WAY_OWN_LOGIN && (settings->second.username || !settings->login.username)) {
        snprintf(link->client_id, sizeof link->client_id, "%s-tap", options->session);
        return &settings->second;
    }
    if (link->login_is_single)
        return NULL;
    /* The shared login keeps the trial's id, and so clears away the trial's empty session. */
    if (link->way != WAY_SHARED_LOGIN) {
        link->way = WAY_TRIAL;
        snprintf(link->client_id, sizeof link->client_id, "%s-%04x", options->session,
                 randombytes_uniform(0x10000));
    }
    return &settings->login;
}

static struct mosquitto *client_new(struct link *link, const struct broker_login *login)
{
    const struct link_message *will = &link->options.will;
    struct mosquitto *client =
        memory_check(mosquitto_new(link->client_id, !link_resumes(link), link));
    mosquitto_threaded_set(client, true);
    mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_int_option(client, MOSQ_OPT_SEND_MAXIMUM, UNCONFIRMED_MOST);
    mosquitto_connect_with_flags_callback_set(client, on_connect);
    mosquitto_subscribe_callback_set(client, on_subscribe);
    mosquitto_message_callback_set(client, on_message);
    mosquitto_publish_callback_set(client, on_publish);
    fault_note(link, client_tls_set(client, link->options.settings));
    if (login->username)
        mosquitto_username_pw_set(client, login->username, login->password);
    if (will->topic)
        mosquitto_will_set(client, will->topic, (int)will->payload.size, will->payload.start,
                           will->qos, will->retained);
    return client;
}

static void on_dialled(void *context, const char *fault)
{
    struct link *link = context;
    if (fault)
        TEXT_COPY(link->fault, fault);
    link->client = link->dialling;
    link->dialling = NULL;
    if (link->stopping)
        return;
    if (!*link->fault && sd_event_add_io(link->loop, &link->socket, mosquitto_socket(link->client),
                                         EPOLLIN | EPOLLOUT, on_socket, link) < 0)
        TEXT_COPY(link->fault, "its socket cannot be watched");
    if (*link->fault)
        link_drop(link, link->fault);
    else
        timer_within(link->upkeep, UPKEEP_EVERY_MS);
}

static void on_retry(void *context)
{
    struct link *link = context;
    assert(!link->client && !link->dialling);
    const struct link_owner *owner = link->options.owner;
    const char *hindrance = owner->hindrance ? owner->hindrance(link->options.context) : NULL;
    link->refused = link->trial_passed = false;
    const struct broker_login *login = hindrance ? NULL : identity_choose(link);
    if (!login) {
        link_drop(link, hindrance ? hindrance : NO_SECOND_LINK);
        return;
    }
    *link->fault = '\0';
    link->handshake_seconds = link->subscriptions_awaited = 0;
    link->dialling = client_new(link, login);
    /* A client whose TLS could not be set up would connect in clear. */
    if (*link->fault)
        on_dialled(link, NULL);
    else
        dialler_dial(link->dialler, link->dialling);
}

struct link *link_start(sd_event *loop, const struct link_options *options)
{
    mosquitto_lib_init();
    struct link *link = memory_new(sizeof *link);
    *link = (struct link){
        .loop = loop,
        .options = *options,
        .retry = timer_new(loop, on_retry, link),
        .upkeep = timer_new(loop, on_upkeep, link),
        .flush = timer_new(loop, link_flush, link),
        .retry_delay = RETRY_FIRST_MS,
        .dialler = dialler_start(loop, &options->settings->address, on_dialled, link),
    };
    timer_within(link->retry, 0);
    return link;
}

void link_stop(struct link *link)
{
    if (!link)
        return;
    assert(!link->reading); /* stopping writes, too */
    link->stopping = true;
    dialler_stop(link->dialler);
    if (link->connected && !link->muted) {
        link->socket = sd_event_source_disable_unref(link->socket);
        mosquitto_disconnect(link->client);
        mosquitto_loop_write(link->client, 1);
    }
    client_destroy(link);
    timer_free(link->retry);
    timer_free(link->upkeep);
    timer_free(link->flush);
    free(link);
    mosquitto_lib_cleanup();
}

bool link_was_refused(const struct link *link)
{
    return link->refused;
}

void link_subscribe(struct link *link, const char *filter, int qos)
{
    link->subscriptions_awaited++;
    fault_note(link, mosquitto_subscribe(link->client, NULL, filter, qos));
}

int link_publish(struct link *link, const struct link_message *message)
{
    int id = 0;
    if (!link->connected)
        return 0;
    fault_note(link,
               mosquitto_publish(link->client, &id, message->topic, (int)message->payload.size,
                                 message->payload.start, message->qos, message->retained));
    if (!link->reading)
        timer_within(link->flush, 0);
    return id;
}
