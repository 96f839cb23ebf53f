/* cuff-node gateway: bridges nodes on serial ports to the broker. */
/* The gateway keeps no message. A node holds each reading until the station's receipt reaches it,
 * so whatever is dropped here comes again. A name belongs to one port at a time. */
#include "firmware-client/ports/linux/broker.h"
#include "firmware-client/ports/linux/commands.h"
#include "firmware-client/ports/linux/host.h"
#include "firmware-client/ports/linux/options.h"
#include "firmware-client/ports/linux/serial.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "Usage: cuff-node gateway PORT... [OPTIONS]\n\n"
    "Publishes what the nodes on these serial ports send, and passes receipts and commands back.";

enum { PORTS_MAX = 64, NODES_MAX = 256, POLL_MS = 100 };

struct node {
    char device[DEVICE_MAX + 1];
    struct serial *port; /* NULL once it is lost */
    int64_t heard_at;
    bool owes_will, clash_told;
};

struct gateway {
    struct broker_settings settings;
    struct broker *broker;
    struct serial *ports;
    int port_count;
    struct node nodes[NODES_MAX];
    bool outage_told, crowd_told;
};

static void node_subscribe(struct gateway *gateway, const struct node *node)
{
    broker_subscribe(gateway->broker, node->device, "receipt");
    broker_subscribe(gateway->broker, node->device, "command");
}

static struct node *node_find(struct gateway *gateway, const char *device, size_t size)
{
    for (struct node *node = gateway->nodes; node < gateway->nodes + NODES_MAX; node++)
        if (strlen(node->device) == size && memcmp(node->device, device, size) == 0)
            return node;
    return NULL;
}

static struct node *node_vacant(struct gateway *gateway)
{
    for (struct node *node = gateway->nodes; node < gateway->nodes + NODES_MAX; node++)
        if (!node->port && !node->owes_will)
            return node;
    if (!gateway->crowd_told)
        host_complain("more than %d nodes: the rest are ignored", NODES_MAX);
    gateway->crowd_told = true;
    return NULL;
}

/* False if that port may not speak for that name. */
static bool node_hear(struct gateway *gateway, struct serial *port, const char *device)
{
    if (!device_name_valid(device, strlen(device)))
        return false;
    struct node *node = node_find(gateway, device, strlen(device));
    if (!node && !(node = node_vacant(gateway)))
        return false;
    if (!node->port) {
        *node = (struct node){.port = port};
        snprintf(node->device, sizeof node->device, "%s", device);
        node_subscribe(gateway, node);
        host_complain("%s is on %s", device, port->path);
    }
    if (node->port != port) {
        if (!node->clash_told)
            host_complain("%s: ignoring a second node named %s", port->path, device);
        node->clash_told = true;
        return false;
    }
    node->heard_at = host_ticks();
    return true;
}

static void on_frame(void *context, struct serial *port, const struct frame *frame)
{
    struct gateway *gateway = context;
    if (!node_hear(gateway, port, frame->device))
        return;
    bool status = strcmp(frame->leaf, "status") == 0;
    if (strcmp(frame->leaf, FRAME_LINK) == 0) {
        const char *link = broker_connected(gateway->broker) ? FRAME_LINK_UP : FRAME_LINK_DOWN;
        serial_send(port, &(struct frame){frame->device, FRAME_LINK, link, strlen(link), false});
    } else if (status || strcmp(frame->leaf, "reading") == 0 ||
               strcmp(frame->leaf, "waveform") == 0) {
        broker_publish(gateway->broker, frame->device, frame->leaf, frame->payload, frame->size,
                       status && frame->retained);
    }
}

static void on_connect(void *context)
{
    struct gateway *gateway = context;
    host_complain("connected to %s", gateway->settings.url);
    gateway->outage_told = false;
    for (struct node *node = gateway->nodes; node < gateway->nodes + NODES_MAX; node++)
        if (node->port)
            node_subscribe(gateway, node);
}

static void on_message(void *context, const struct broker_message *message)
{
    struct node *node = node_find(context, message->topic.device, message->topic.device_size);
    if (node && node->port)
        serial_send(node->port, &(struct frame){node->device, message->topic.leaf, message->payload,
                                                message->size, message->retained});
}

/* A connection has one will, so the gateway publishes each node's itself. */
static void nodes_watch(struct gateway *gateway)
{
    int64_t now = host_ticks();
    for (struct node *node = gateway->nodes; node < gateway->nodes + NODES_MAX; node++) {
        if (node->port && (node->port->fd < 0 || now - node->heard_at > FRAME_SILENCE_MS)) {
            host_complain("%s is lost", node->device);
            node->port = NULL;
            node->owes_will = true;
        }
        if (node->owes_will)
            node->owes_will = !broker_publish(gateway->broker, node->device, "status", BROKER_WILL,
                                              strlen(BROKER_WILL), true);
    }
}

static void gateway_step(struct gateway *gateway)
{
    struct pollfd watched[1 + PORTS_MAX] = {broker_pollfd(gateway->broker)};
    for (int i = 0; i < gateway->port_count; i++)
        watched[1 + i] = serial_pollfd(&gateway->ports[i]);
    poll(watched, 1 + (nfds_t)gateway->port_count, POLL_MS);
    broker_step(gateway->broker, watched[0].revents);
    if (*broker_problem(gateway->broker) && !gateway->outage_told) {
        host_complain("%s: %s", gateway->settings.url, broker_problem(gateway->broker));
        gateway->outage_told = true;
    }
    for (int i = 0; i < gateway->port_count; i++)
        serial_step(&gateway->ports[i], on_frame, gateway);
    nodes_watch(gateway);
}

static void gateway_run(struct gateway *gateway)
{
    host_catch_stop();
    gateway->broker =
        broker_open(&gateway->settings, (struct broker_client){.context = gateway,
                                                               .on_connect = on_connect,
                                                               .on_message = on_message});
    while (!host_stopping())
        gateway_step(gateway);
    for (int i = 0; i < gateway->port_count; i++)
        serial_close(&gateway->ports[i]);
    nodes_watch(gateway);
    broker_close(gateway->broker);
}

static bool arguments_read(struct gateway *gateway, int argc, char **argv)
{
    const char *baud_given = NULL;
    const struct command_option options[] = {
        {"baud", "RATE", &baud_given, "The speed of every port (115200)"},
        BROKER_OPTIONS(gateway->settings),
        {0},
    };
    gateway->port_count = options_parse(argc, argv, usage, options);
    if (gateway->port_count < 1 || gateway->port_count > PORTS_MAX)
        return host_complain("gateway takes 1 to %d ports, such as /dev/ttyUSB0", PORTS_MAX);
    double baud = 115200;
    if (!option_number("baud", baud_given, 9600, 921600, &baud))
        return false;
    gateway->ports = host_resize(NULL, (size_t)gateway->port_count, sizeof *gateway->ports);
    for (int i = 0; i < gateway->port_count; i++)
        if (!serial_start(&gateway->ports[i], argv[1 + i], baud))
            return false;
    return broker_settings_resolve(&gateway->settings);
}

int gateway_main(int argc, char **argv)
{
    struct gateway gateway = {0};
    bool valid = arguments_read(&gateway, argc, argv);
    if (valid)
        gateway_run(&gateway);
    free(gateway.ports);
    return valid ? EXIT_SUCCESS : EXIT_USAGE;
}
