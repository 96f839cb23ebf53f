#include "daemon/mqtt/link.h"

#include <errno.h>
#include <mosquitto.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <openssl/ssl.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/base/workers.h"

enum {
    KEEPALIVE_S = 10,
    RETRY_FIRST_MS = 100,
    RETRY_MOST_MS = 2000,
    HANDSHAKE_MOST_S = 10,
    UPKEEP_EVERY_MS = 1000,
    UNCONFIRMED_MOST = 1000,
};

struct link {
    sd_event *loop;
    struct link_options options;
    struct timer *retry, *upkeep, *flush;
    int64_t retry_delay;

    /* Even libmosquitto's asynchronous connect waits for DNS, so a thread makes that one call. */
    struct workers *dialler;
    struct job dial;
    struct mosquitto *dialling;
    char fault[200]; /* why the attempt or connection is of no more use */

    struct mosquitto *client; /* NULL between connections */
    sd_event_source *socket;
    bool connected, reading, stopping;
    int handshake_seconds, subscriptions_awaited;
    bool progressed, batch_full;
};

static void fault_note(struct link *link, int status)
{
    if (status == MOSQ_ERR_SUCCESS || *link->fault)
        return;
    TEXT_COPY(link->fault, status == MOSQ_ERR_ERRNO ? strerror(errno) : mosquitto_strerror(status));
}

static void client_destroy(struct link *link)
{
    link->socket = sd_event_source_disable_unref(link->socket);
    mosquitto_destroy(link->client);
    link->client = NULL;
    link->connected = false;
    timer_cancel(link->upkeep);
    timer_cancel(link->flush);
}

/* Ends the connection, with nothing more written, and makes a new one. */
static void link_drop(struct link *link, const char *why)
{
    client_destroy(link);
    if (link->options.owner->lost)
        link->options.owner->lost(link->options.context, why);
    timer_within(link->retry, link->retry_delay);
    link->retry_delay =
        link->retry_delay * 2 < RETRY_MOST_MS ? link->retry_delay * 2 : RETRY_MOST_MS;
}

static void cork(struct link *link, int on)
{
    setsockopt(mosquitto_socket(link->client), IPPROTO_TCP, TCP_CORK, &on, sizeof on);
}

static bool link_has_to_write(struct link *link)
{
    return !(link->options.mute && link->connected) && mosquitto_want_write(link->client);
}

/* libmosquitto makes a write for each packet. Corked, a batch's acknowledgements leave as one. */
static void link_flush(void *context)
{
    struct link *link = context;
    if (!*link->fault && link_has_to_write(link)) {
        cork(link, true);
        fault_note(link, mosquitto_loop_write(link->client, 1));
        cork(link, false);
    }
    if (*link->fault)
        link_drop(link, link->fault);
    else
        sd_event_source_set_io_events(link->socket,
                                      EPOLLIN | (link_has_to_write(link) ? EPOLLOUT : 0));
}

/* What TLS has decrypted and we have not read would not wake the loop again. */
static bool reading_goes_on(struct link *link)
{
    SSL *tls = mosquitto_ssl_get(link->client);
    return !*link->fault && ((link->progressed && !link->batch_full) || (tls && SSL_pending(tls)));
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
    if (link->options.owner->settle && !link->options.owner->settle(link->options.context))
        TEXT_COPY(link->fault, "readings cannot be stored, so they are left with the broker");
    link->reading = false;
    link_flush(link);
    return 0;
}

static void on_connect(struct mosquitto *client, void *context, int code)
{
    (void)client;
    struct link *link = context;
    link->progressed = true;
    if (code) {
        TEXT_COPY(link->fault, mosquitto_connack_string(code));
        return;
    }
    link->connected = true;
    link->options.owner->connected(link->options.context);
}

static void on_subscribe(struct mosquitto *client, void *context, int id, int count,
                         const int *granted)
{
    (void)client, (void)id;
    struct link *link = context;
    link->progressed = true;
    if (count != 1 || granted[0] > 2 || (link->options.persistent && granted[0] == 0)) {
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
    struct link_message message = {
        .topic = in->topic,
        .payload = {in->payload ? in->payload : "", (size_t)in->payloadlen},
        .qos = in->qos,
        .retained = in->retain,
    };
    link->progressed = true;
    link->batch_full = !link->options.owner->take(link->options.context, &message);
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

static struct mosquitto *client_new(struct link *link)
{
    const struct link_options *options = &link->options;
    const struct link_message *will = &options->will;
    struct mosquitto *client =
        memory_check(mosquitto_new(options->client_id, !options->persistent, link));
    mosquitto_threaded_set(client, true);
    mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_int_option(client, MOSQ_OPT_SEND_MAXIMUM, UNCONFIRMED_MOST);
    mosquitto_connect_callback_set(client, on_connect);
    mosquitto_subscribe_callback_set(client, on_subscribe);
    mosquitto_message_callback_set(client, on_message);
    mosquitto_publish_callback_set(client, on_publish);
    const char *ca_file = options->settings->ca_file;
    if (options->settings->tls)
        fault_note(link, mosquitto_tls_set(client, ca_file, ca_file ? NULL : "/etc/ssl/certs", NULL,
                                           NULL, NULL));
    if (options->settings->username)
        mosquitto_username_pw_set(client, options->settings->username, options->settings->password);
    if (will->topic)
        mosquitto_will_set(client, will->topic, (int)will->payload.size, will->payload.start,
                           will->qos, will->retained);
    return client;
}

static void dial_work(void *context, void *tool)
{
    (void)tool;
    struct link *link = context;
    const struct address *address = &link->options.settings->address;
    /* A client whose TLS could not be set up would connect in clear. */
    if (!*link->fault)
        fault_note(link, mosquitto_connect_async(link->dialling, address->host, address->port,
                                                 KEEPALIVE_S));
}

static void dial_done(void *context)
{
    struct link *link = context;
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
    const struct link_owner *owner = link->options.owner;
    const char *hindrance = owner->hindrance ? owner->hindrance(link->options.context) : NULL;
    if (hindrance) {
        link_drop(link, hindrance);
        return;
    }
    *link->fault = '\0';
    link->handshake_seconds = link->subscriptions_awaited = 0;
    link->dialling = client_new(link);
    workers_submit(link->dialler, &link->dial);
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
        .dialler = workers_start(loop, 1, NULL),
        .dial = {.work = dial_work, .done = dial_done, .context = link},
    };
    timer_within(link->retry, 0);
    return link;
}

void link_stop(struct link *link)
{
    if (!link)
        return;
    link->stopping = true;
    workers_stop(link->dialler);
    if (link->connected && !link->options.mute) {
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
