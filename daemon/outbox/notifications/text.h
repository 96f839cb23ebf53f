/* A queued event, put into words for a person. */
#pragma once

#include "daemon/base/buffer.h"

struct alarm_text {
    struct buffer title; /* "HIGH: Pressure low (4 West, bed 12)" */
    struct buffer lines; /* each ending in \n */
    struct buffer link;
    int priority; /* an enum priority */
};

/* Release it with alarm_text_free(). */
struct alarm_text alarm_text_of(const char *body);
void alarm_text_free(struct alarm_text *text);
