#include "daemon/http/stream.h"

#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/http/server.h"

enum { PIECE_SIZE = 16 * 1024 };

static void event_add(struct buffer *text, const char *event, const char *data)
{
    const char *const parts[] = {"event: ", event, "\ndata: ", data, "\n\n"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        buffer_add_text(text, parts[i]);
}

static void sent_drop(struct stream *stream)
{
    struct buffer rest = {0};
    if (stream->sent < stream->waiting.size)
        buffer_add(&rest, stream->waiting.data + stream->sent, stream->waiting.size - stream->sent);
    buffer_free(&stream->waiting);
    stream->waiting = rest;
    stream->sent = 0;
}

static ssize_t stream_read(void *context, uint64_t position, char *piece, size_t room)
{
    (void)position;
    struct stream *stream = context;
    if (stream->ended)
        return MHD_CONTENT_READER_END_OF_STREAM;
    size_t size = stream->waiting.size - stream->sent;
    if (!size) {
        stream->suspended = true;
        MHD_suspend_connection(stream->request->connection);
        return 0;
    }
    size = size < room ? size : room;
    memcpy(piece, stream->waiting.data + stream->sent, size);
    stream->sent += size;
    stream->grace -= size < stream->grace ? size : stream->grace;
    if (stream->sent >= stream->waiting.size / 2)
        sent_drop(stream);
    return (ssize_t)size;
}

static void stream_resume(struct stream *stream)
{
    if (!stream->suspended)
        return;
    stream->suspended = false;
    MHD_resume_connection(stream->request->connection);
    http_wake(stream->request->http);
}

void stream_open(struct stream *stream, const char *event, const char *data)
{
    struct buffer text = {0};
    event_add(&text, event, data);
    stream->grace = text.size;
    buffer_add(&text, stream->waiting.data, stream->waiting.size);
    buffer_free(&stream->waiting);
    stream->waiting = text;

    struct request *request = stream->request;
    request->response = memory_check(
        MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, PIECE_SIZE, stream_read, stream, NULL));
    request->content_type = "text/event-stream";
    answer_header(request, "X-Accel-Buffering", "no"); /* or nginx holds events back */
}

void stream_send(struct stream *stream, const char *event, const char *data)
{
    if (stream->waiting.size - stream->sent - stream->grace > STREAM_BACKLOG_MOST) {
        log_warning("a screen of %s has stopped reading, so it is cut off",
                    stream->request->actor.name);
        stream_end(stream);
    }
    if (stream->ended)
        return;
    event_add(&stream->waiting, event, data);
    stream_resume(stream);
}

void stream_end(struct stream *stream)
{
    stream->ended = true;
    stream->sent = stream->grace = 0;
    buffer_free(&stream->waiting);
    stream_resume(stream);
}
