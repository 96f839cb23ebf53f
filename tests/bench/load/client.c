#include "tests/bench/load/client.h"

#include <err.h>
#include <errno.h>
#include <mosquitto.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "tests/bench/load/load.h"
#include "tests/bench/load/traffic.h"

/* Longer than any run, so that no ping is ever due. */
enum { KEEPALIVE_S = 3600, UNACKNOWLEDGED_MOST = 1000 };

static void check(int result)
{
    if (result != MOSQ_ERR_SUCCESS)
        errx(EXIT_FAILURE, "the link to the broker failed: %s", mosquitto_strerror(result));
}

static void on_connect(struct mosquitto *mosquitto, void *context, int refusal)
{
    (void)mosquitto;
    if (refusal)
        errx(EXIT_FAILURE, "%s", mosquitto_connack_string(refusal));
    ((struct client *)context)->answered = true;
}

static void on_subscribe(struct mosquitto *mosquitto, void *context, int id, int count,
                         const int *granted)
{
    (void)mosquitto, (void)id, (void)count, (void)granted;
    ((struct client *)context)->answered = true;
}

static void on_publish(struct mosquitto *mosquitto, void *context, int id)
{
    (void)mosquitto, (void)id;
    ((struct client *)context)->acknowledged++;
}

static void on_message(struct mosquitto *mosquitto, void *context,
                       const struct mosquitto_message *message)
{
    (void)mosquitto;
    struct client *client = context;
    client->take(client->context, message->topic, message->payload ? message->payload : "");
}

static void answer_await(struct client *client)
{
    for (client->answered = false; !client->answered;)
        client_exchange(client, NULL);
}

void client_connect(struct client *client, long port)
{
    struct mosquitto *mosquitto = memory_check(mosquitto_new(NULL, true, client));
    client->mosquitto = mosquitto;
    mosquitto_threaded_set(mosquitto, true);
    mosquitto_int_option(mosquitto, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_int_option(mosquitto, MOSQ_OPT_SEND_MAXIMUM, UNACKNOWLEDGED_MOST);
    mosquitto_connect_callback_set(mosquitto, on_connect);
    mosquitto_subscribe_callback_set(mosquitto, on_subscribe);
    mosquitto_publish_callback_set(mosquitto, on_publish);
    mosquitto_message_callback_set(mosquitto, on_message);
    check(mosquitto_connect(mosquitto, "127.0.0.1", (int)port, KEEPALIVE_S));
    answer_await(client);
}

void client_subscribe(struct client *client, const char *filter, int qos)
{
    check(mosquitto_subscribe(client->mosquitto, NULL, filter, qos));
    answer_await(client);
}

void client_close(struct client *client)
{
    mosquitto_destroy(client->mosquitto);
}

void client_publish(struct client *client, const char *topic, const char *payload)
{
    check(
        mosquitto_publish(client->mosquitto, NULL, topic, (int)strlen(payload), payload, 1, false));
}

void client_publish_reading(struct client *client, long cuff, struct buffer *text)
{
    char device[TRAFFIC_DEVICE_SIZE], topic[sizeof PREFIX "/cuff//reading" + sizeof device];
    traffic_device(device, cuff);
    snprintf(topic, sizeof topic, PREFIX "/cuff/%s/reading", device);
    client_publish(client, topic, text->data);
    buffer_truncate(text, 0);
}

struct pollfd client_flush(struct client *client)
{
    if (mosquitto_want_write(client->mosquitto))
        check(mosquitto_loop_write(client->mosquitto, 1));
    return (struct pollfd){
        .fd = mosquitto_socket(client->mosquitto),
        .events = mosquitto_want_write(client->mosquitto) ? POLLIN | POLLOUT : POLLIN,
    };
}

void client_read(struct client *client, struct pollfd polled)
{
    for (bool more = polled.revents & ~POLLOUT; more; more = errno != EAGAIN) {
        errno = 0;
        check(mosquitto_loop_read(client->mosquitto, 1));
    }
}

void client_exchange(struct client *client, struct client *other)
{
    struct pollfd polled[] = {client_flush(client), {.fd = -1}};
    if (other)
        polled[1] = client_flush(other);
    if (poll(polled, COUNT_OF(polled), PATIENCE_S * 1000) == 0)
        errx(EXIT_FAILURE, "nothing has come from the broker for %d s", PATIENCE_S);
    client_read(client, polled[0]);
    if (other)
        client_read(other, polled[1]);
}
