/* A queued event, put into words for a person. */
#pragma once

#include "daemon/base/buffer.h"

struct wording {
    struct buffer title; /* "HIGH: Pressure low (4 West, bed 12)" */
    struct buffer text;  /* lines, each ending in \n */
    struct buffer link;
    int priority; /* an enum priority */
};

/* Release it with wording_free(). */
struct wording wording_of(const char *body);
void wording_free(struct wording *wording);
