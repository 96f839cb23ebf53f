/* Makes a client's TCP connection, on a thread of its own, since that waits for DNS.
 *
 * Only libmosquitto's blocking call tries each of a name's addresses, and notices a refusal before
 * TLS begins. It has no timeout, so a signal moves it on from an address that does not answer. */
#pragma once

#include <mosquitto.h>
#include <systemd/sd-event.h>

#include "daemon/mqtt/settings.h"

struct dialler;

/* Called on the loop, with why no address could be reached, or NULL. */
typedef void dial_done(void *context, const char *fault);

struct dialler *dialler_start(sd_event *loop, const struct address *address, dial_done *done,
                              void *context);

/* One at a time. `client` is the dialler's until `done` is called. */
void dialler_dial(struct dialler *dialler, struct mosquitto *client);

/* Cuts a dial short, and calls its `done`. */
void dialler_stop(struct dialler *dialler);

/* The words for what a call of libmosquitto has just returned. */
const char *client_status_text(int status);

/* Gives a client the TLS that the settings ask for, if any. Returns a libmosquitto status. */
int client_tls_set(struct mosquitto *client, const struct broker_settings *settings);
