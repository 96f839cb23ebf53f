/* The HTTP server. libmicrohttpd runs on the event loop, with no threads of its own; queries run on
 * workers, each with a read-only connection, so that no browser stands in a reading's way. */
#pragma once

#include <systemd/sd-event.h>

#include "daemon/base/address.h"
#include "daemon/base/settings.h"
#include "daemon/http/exchange.h"
#include "daemon/http/passwords.h"
#include "daemon/station/station.h"

enum { HTTP_WORKERS = 3 };

struct http {
    const struct http_settings *settings;
    struct station *station;
    struct station *shadow; /* NULL unless the database cannot be written */
    int port;               /* the one in use, where the settings say 0 for any */

    struct store *reader; /* for the loop's own short reads */
    struct store *worker_readers[HTTP_WORKERS];
    struct workers *workers;
    struct events *events;
    struct commands *commands;

    struct workers *hasher;
    int passwords_waiting;
    struct sign_in_brake brake;

    struct MHD_Daemon *daemon;
    struct deadlines deadlines;
    sd_event_source *sockets;
    struct timer *timeout;
    bool stopping;
};

/* NULL on failure. */
struct http *http_start(sd_event *loop, struct station *station,
                        const struct http_settings *settings, struct problem *problem);

/* Call it after each of the station's ticks. */
void http_tick(struct http *http);

/* Has libmicrohttpd run soon, as it must after a connection is resumed. */
void http_wake(struct http *http);

/* Ends every connection, and takes no more. Takes NULL. */
void http_stop(struct http *http);

/* After http_stop(), once the station will not commit again. Takes NULL. */
void http_free(struct http *http);

/* [http] in the settings file. */
struct http_settings {
    struct address listen;
    int64_t request_timeout;
    const char *certificate, *key; /* in PEM; NULL for plain HTTP */
    const char *timezone;          /* the station's, for pages to show times in */
};

/* The zone is for the caller to fill in. */
void http_settings_read(struct settings *file, struct http_settings *settings);
