/* Hands each message to the station's function for its topic, be that a cuff's or a source's. */
#pragma once

#include "daemon/mqtt/link.h"
#include "daemon/mqtt/settings.h"
#include "daemon/station/station.h"

/* A message with a wrong topic, or one that is too large, is kept for review. */
void inbox_take(struct station *station, const char *prefix, const struct link_message *message);

/* Subscribes to all that readings come on: the cuffs' topics, and those of the mapped sources. */
void inbox_subscribe(const struct broker_settings *settings, struct link *link, int qos);

/* Takes the readings on a topic that a [source.NAME] maps. False if it is no source's. What cannot
 * be read is kept for review. */
bool sources_take(const struct source_settings *sources, struct station *station,
                  const struct link_message *message);
