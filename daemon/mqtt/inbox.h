/* Hands each message to the station's function for its topic. */
#pragma once

#include "daemon/mqtt/link.h"
#include "daemon/mqtt/settings.h"
#include "daemon/station/station.h"

/* A message with a wrong topic, or one that is too large, is kept for review. */
void inbox_take(struct station *station, const char *prefix, const struct link_message *message);

/* Subscribes to all that readings come on: the cuffs' topics, and those of the mapped sources. */
void inbox_subscribe(const struct broker_settings *settings, struct link *link, int qos);

/* Readings from the topics that [source.NAME] maps. */

void sources_subscribe(const struct source_settings *sources, struct link *link, int qos);

/* False if the message's topic is no source's. What cannot be read is kept for review. */
bool sources_take(const struct source_settings *sources, struct station *station,
                  const struct link_message *message);
