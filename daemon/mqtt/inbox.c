/* The table of cuffs' topics, and the taking of mapped sources' messages. */
#include "daemon/mqtt/inbox.h"

#include <mosquitto.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/formats/readings.h"
#include "daemon/station/cuffs.h"
#include "daemon/station/readings.h"
#include "daemon/station/waveforms.h"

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
    for (size_t i = 0; i < settings->sources.count; i++)
        link_subscribe(link, settings->sources.list[i].topic, qos);
}

struct source_message {
    struct station *station;
    struct arrival arrival; /* its device is the source's section, for what has no other */
};

static bool filter_matches(const char *filter, const char *topic)
{
    bool matches = false;
    mosquitto_topic_matches_sub(filter, topic, &matches);
    return matches;
}

/* Values from a cuff with no valid name may still be critical, so they wait for review. */
static void reading_take(void *context, const char *device, const struct sent_reading *sent)
{
    struct source_message *mapped = context;
    struct arrival arrival = mapped->arrival;
    struct sent_reading taken = *sent;
    if (device_name_valid(device, strlen(device))) {
        arrival.device = device;
    } else {
        struct buffer clue = {0};
        buffer_printf(&clue, "bad device name %s %s", device, sent->mrn);
        sent_reading_disown(&taken, clue.data);
        buffer_free(&clue);
    }
    station_take_reading(mapped->station, &arrival, &taken);
}

static void source_take(const struct topic_source *source, struct station *station,
                        const struct link_message *message)
{
    struct source_message mapped = {station,
                                    {source->section, message->payload, message->retained}};
    struct problem problem = {0};
    cJSON *json = NULL;
    if (message->payload.size > MESSAGE_MAX)
        problem_set(&problem, PROBLEM_TOO_LARGE, "The message is larger than 64 KiB");
    else
        json = json_salvage(message->payload, &problem);
    size_t count =
        json ? mapping_apply(&source->mapping, message->topic, json, reading_take, &mapped) : 0;
    cJSON_Delete(json);
    if (count > MESSAGE_READINGS_MAX)
        problem_set(&problem, PROBLEM_TOO_LARGE, "The message holds more than %d readings",
                    MESSAGE_READINGS_MAX);
    if (!count && !source->ignores_others)
        problem_set(&problem, PROBLEM_INVALID, "The message holds no vital that [%s] maps",
                    source->section);
    if (problem.kind)
        station_take_rubbish(station, &mapped.arrival, problem.detail);
}

bool sources_take(const struct source_settings *sources, struct station *station,
                  const struct link_message *message)
{
    for (size_t i = 0; i < sources->count; i++) {
        const struct topic_source *source = &sources->list[i];
        if (!filter_matches(source->topic, message->topic))
            continue;
        if (!source->except || !filter_matches(source->except, message->topic))
            source_take(source, station, message);
        return true;
    }
    return false;
}
