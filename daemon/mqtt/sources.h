/* Readings from the topics that [source.NAME] maps. */
#pragma once

#include "daemon/mqtt/link.h"
#include "daemon/mqtt/source_settings.h"
#include "daemon/station/station.h"

void sources_subscribe(const struct source_settings *sources, struct link *link, int qos);

/* False if the message's topic is no source's. What cannot be read is kept for review. */
bool sources_take(const struct source_settings *sources, struct station *station,
                  const struct link_message *message);
