/* A server that the outbox reaches through libcurl: a destination, or a sink's receiver. */
#pragma once

#include <curl/curl.h>

#include "daemon/base/settings.h"

/* Text that was not given is NULL. */
struct remote {
    const char *url, *ca_file, *proxy, *username, *password;
    int64_t timeout; /* of one transfer */
};

/* Sets libcurl up, before any thread uses it; and ends it, after the last has. */
void remotes_init(void);
void remotes_cleanup(void);

/* Reads all but the timeout. The url must have `scheme`, with or without an s at its end. */
void remote_settings_read(struct settings *file, const char *section, const char *scheme,
                          struct remote *remote);

/* A handle for it. libcurl calls `on_progress` at least once a second, and gives up unless that
 * returns 0. */
CURL *remote_open(const struct remote *remote, curl_xferinfo_callback on_progress, void *context);

/* The code of the last answer, in HTTP or SMTP; or 0. */
long remote_status(CURL *curl);

/* How long the last answer asked to be left alone, up to an hour; or 0. */
int64_t remote_retry_after(CURL *curl);
