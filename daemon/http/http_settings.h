/* [http] in the settings file. */
#pragma once

#include "daemon/base/address.h"
#include "daemon/base/settings.h"

struct http_settings {
    struct address listen;
    int64_t request_timeout;
    const char *certificate, *key; /* in PEM; NULL for plain HTTP */
    const char *timezone;          /* the station's, for pages to show times in */
};

/* The zone is for the caller to fill in. */
void http_settings_read(struct settings *file, struct http_settings *settings);
