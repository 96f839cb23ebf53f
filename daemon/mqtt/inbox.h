/* Hands each message to the station's function for its topic. */
#pragma once

#include "daemon/mqtt/link.h"
#include "daemon/station/station.h"

/* A message with a wrong topic, or one that is too large, is kept for review. */
void inbox_take(struct station *station, const char *prefix, const struct link_message *message);

/* Subscribes to all that readings come on: the cuffs' topics, and those of the mapped sources. */
void inbox_subscribe(const struct broker_settings *settings, struct link *link, int qos);
