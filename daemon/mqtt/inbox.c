#include "daemon/mqtt/inbox.h"

#include <stdio.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/mqtt/sources.h"
#include "daemon/station/bluetooth.h"
#include "daemon/station/cuffs.h"
#include "daemon/station/intake.h"
#include "daemon/station/snippets.h"

struct leaf {
    const char *name;
    void (*take)(struct station *station, const struct arrival *arrival);
};

static const struct leaf leaves[] = {
    {"reading", station_take_message},
    {"status", station_take_status},
    {"waveform", station_take_snippet},
    {"gatt", station_take_gatt},
    /* Our own, which come back because we listen to all of cuff/ in order to catch wrong topics. */
    {"receipt", NULL},
    {"command", NULL},
};

static const struct leaf *leaf_find(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(leaves); i++)
        if (text_equal(name, leaves[i].name))
            return &leaves[i];
    return NULL;
}

void inbox_take(struct station *station, const char *prefix, const struct link_message *message)
{
    struct cuff_topic topic = {.device = "", .leaf = ""};
    topic_split(message->topic, prefix, &topic);
    const struct leaf *leaf = leaf_find(topic.leaf);
    if (leaf && !leaf->take)
        return;

    char device[DEVICE_MAX + 1], why[200] = "";
    text_copy(device, topic.device_size < DEVICE_MAX ? topic.device_size + 1 : sizeof device,
              topic.device);
    struct arrival arrival = {device, message->payload, message->retained};
    if (!leaf)
        snprintf(why, sizeof why, "No cuff publishes on the topic %.150s", message->topic);
    else if (!device_name_valid(topic.device, topic.device_size))
        TEXT_COPY(why, "The device's name in the topic must be " DEVICE_NAME_RULE);
    else if (message->payload.size > MESSAGE_MAX)
        snprintf(why, sizeof why, "The message is too large: %zu bytes, and the limit is 64 KiB",
                 message->payload.size);
    if (leaf && !*why)
        leaf->take(station, &arrival);
    else
        station_take_rubbish(station, &arrival, why);
}

void inbox_subscribe(const struct broker_settings *settings, struct link *link, int qos)
{
    char filter[TOPIC_SIZE];
    snprintf(filter, sizeof filter, "%s/cuff/#", settings->prefix);
    link_subscribe(link, filter, qos);
    sources_subscribe(&settings->sources, link, qos);
}
