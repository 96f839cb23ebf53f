/* One response of Server-Sent Events. Its connection is suspended whenever there is nothing to
 * send, and it is cut off if its reader falls far behind: a screen that reconnects gets the whole
 * state. */
#pragma once

#include "daemon/http/request.h"

enum { STREAM_BACKLOG_MOST = 2 * 1024 * 1024 };

/* Starts as {.request = …}, and gathers events from then on. */
struct stream {
    struct request *request;
    struct buffer waiting;
    size_t sent;  /* of `waiting` */
    size_t grace; /* how much of the first event is still to be sent */
    bool suspended, ended;
};

/* Makes the stream its request's response, with one event ahead of those gathered so far. */
void stream_open(struct stream *stream, const char *event, const char *data);

/* `data` is one line. */
void stream_send(struct stream *stream, const char *event, const char *data);

/* Drops what is unsent and ends the response. */
void stream_end(struct stream *stream);
