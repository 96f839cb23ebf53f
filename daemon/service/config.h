/* All of the station's settings, from the file and the flags. */
#pragma once

#include "daemon/base/zone.h"
#include "daemon/http/server.h"
#include "daemon/mqtt/settings.h"
#include "daemon/outbox/notifications/settings.h"
#include "daemon/outbox/sinks/settings.h"
#include "daemon/station/station.h"

struct config {
    struct settings *file; /* owns the text that the rest points to */
    const char *state;     /* the folder */
    int64_t least_free;    /* bytes on its disk, below which there is an alarm */
    char timezone[ZONE_NAME_SIZE];
    struct station_settings station;
    struct broker_settings broker;
    struct http_settings http;
    struct sinks_settings sinks;
    struct destination destinations[AUDIENCES_MAX];
};

/* Fills in the rest from `config->file`, and checks that it holds nothing unknown. */
bool config_read(struct config *config, struct problem *problem);
