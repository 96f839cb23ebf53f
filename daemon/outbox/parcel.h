/* One attempt's bytes, as its channel wants them. Making them does no I/O. */
#pragma once

#include <curl/curl.h>

#include "daemon/outbox/endpoint.h"
#include "daemon/store/notifications.h"

struct parcel {
    struct curl_slist *headers;    /* of HTTP */
    struct curl_slist *recipients; /* of mail */
    struct buffer content;
};

/* `now` is wall time. Release it with parcel_free(). */
struct parcel parcel_make(const struct endpoint *endpoint, const struct delivery *delivery,
                          const char *body, int64_t now);
void parcel_free(struct parcel *parcel);
