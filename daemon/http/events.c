#include "daemon/http/events.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "daemon/base/fold.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/http/board.h"
#include "daemon/http/disk_outage.h"
#include "daemon/http/server.h"
#include "daemon/store/accounts.h"
#include "daemon/store/disk_outage.h"
#include "daemon/store/patients.h"

enum { TILES_GATHER_MS = 50, TILES_AT_ONCE = 8, TILES_PAUSE_MS = 10 };
enum { PIECE_SIZE = 16 * 1024, STREAM_BACKLOG_MOST = 2 * 1024 * 1024 };

/* One response of Server-Sent Events. It starts as {.request = …}, and gathers events from then on.
 * Its connection is suspended whenever there is nothing to send, and it is cut off if its reader
 * falls far behind: a screen that reconnects gets the whole state. */
struct stream {
    struct request *request;
    struct buffer waiting;
    size_t sent;  /* of `waiting` */
    size_t grace; /* how much of the first event is still to be sent */
    bool suspended, ended;
};

struct screen {
    LIST_ENTRY(screen) link;
    struct stream stream;
    const char *ward; /* NULL for all */
};

struct events {
    struct http *http;
    LIST_HEAD(, screen) screens;
    struct ids changed; /* patients whose tiles wait for the next round */
    struct ids round;   /* those of this round that are still to be drawn */
    struct timer *draw;
};

static void event_add(struct buffer *text, const char *event, const char *data)
{
    assert(!strchr(data, '\n')); /* a second line would pass for another field */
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

/* Drops what is unsent and ends the response. */
static void stream_end(struct stream *stream)
{
    stream->ended = true;
    stream->sent = stream->grace = 0;
    buffer_free(&stream->waiting);
    stream_resume(stream);
}

/* Makes the stream its request's response, with one event ahead of those gathered so far. */
static void stream_open(struct stream *stream, const char *event, const char *data)
{
    assert(!stream->sent && !stream->request->response);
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

/* `data` is one line. */
static void stream_send(struct stream *stream, const char *event, const char *data)
{
    assert(stream->sent + stream->grace <= stream->waiting.size);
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

/* Sends to the screens of `ward`; to all, if that is NULL. */
static void screens_send(struct events *events, const char *ward, const char *event,
                         const char *data)
{
    struct screen *screen;
    LIST_FOREACH (screen, &events->screens, link)
        if (!ward || !screen->ward || fold_keys_equal(ward, screen->ward))
            stream_send(&screen->stream, event, data);
}

static bool ward_is_watched(const struct events *events, const char *ward)
{
    const struct screen *screen;
    LIST_FOREACH (screen, &events->screens, link)
        if (!screen->ward || fold_keys_equal(ward, screen->ward))
            return true;
    return false;
}

/* A screen must also hear of a patient who has left its ward. */
static void tile_send(struct events *events, int64_t id, bool to_all)
{
    struct store *store = http_live_store(events->http);
    struct patient patient;
    struct json tile = {0};
    store_begin(store);
    if (store_patient_load(store, id, &patient) &&
        (to_all || ward_is_watched(events, patient.ward)))
        board_tile(&tile, store, events->http->station, &patient);
    /* A tile that cannot be read must not be left looking current. */
    if (!store_commit(store))
        events_end_all(events);
    else if (tile.text.size)
        screens_send(events, to_all ? NULL : patient.ward, "patient", tile.text.data);
    buffer_free(&tile.text);
}

static void wards_send(struct events *events)
{
    struct store *store = http_live_store(events->http);
    struct json wards = {0};
    store_begin(store);
    json_object(&wards, NULL);
    board_wards(&wards, store);
    json_object_end(&wards);
    if (store_commit(store))
        screens_send(events, NULL, "wards", wards.text.data);
    else
        events_end_all(events);
    buffer_free(&wards.text);
}

static void tiles_draw(void *context)
{
    struct events *events = context;
    if (!events->round.count) {
        ids_free(&events->round);
        events->round = events->changed;
        events->changed = (struct ids){0};
    }
    for (int i = 0; i < TILES_AT_ONCE && events->round.count; i++)
        tile_send(events, events->round.at[--events->round.count], false);
    if (events->round.count || events->changed.count)
        timer_within(events->draw, events->round.count ? TILES_PAUSE_MS : TILES_GATHER_MS);
}

static void on_events(void *context, const struct event_batch *batch)
{
    struct events *events = context;
    if (LIST_EMPTY(&events->screens))
        return;
    if (batch->wards)
        wards_send(events);
    for (size_t i = 0; i < batch->moved.count; i++)
        tile_send(events, batch->moved.at[i], true);
    for (size_t i = 0; i < batch->alarm_count; i++) {
        const struct alarm_notice *alarm = &batch->alarms[i];
        screens_send(events, *alarm->ward ? alarm->ward : NULL, "alarm", alarm->body.data);
    }
    for (size_t i = 0; i < batch->patients.count; i++)
        ids_add(&events->changed, batch->patients.at[i]);
    if (batch->patients.count)
        timer_within(events->draw, TILES_GATHER_MS);
}

struct events *events_start(sd_event *loop, struct http *http)
{
    struct events *events = memory_new(sizeof *events);
    events->http = http;
    events->draw = timer_new(loop, tiles_draw, events);
    station_listen(http->station, on_events, events);
    return events;
}

static void screen_forget(void *kept)
{
    struct screen *screen = kept;
    LIST_REMOVE(screen, link);
    buffer_free(&screen->stream.waiting);
    free(screen);
}

static bool screen_open(struct request *request)
{
    struct screen *screen = request->kept;
    stream_open(&screen->stream, "ward", request->answer.text.data);
    buffer_free(&request->answer.text);
    return true;
}

bool events_watch(struct request *request)
{
    assert(!request->kept);
    struct screen *screen = memory_new(sizeof *screen);
    screen->stream.request = request;
    screen->ward = request_argument(request, "ward");
    LIST_INSERT_HEAD(&request->http->events->screens, screen, link);
    request->kept = screen;
    request->forget = screen_forget;
    return request_view_live(request, board_answer, screen_open);
}

/* Only a shadow knows the sessions that began or ended in it; it may lack any that are damaged. */
static bool credential_is_revoked(const struct http *http, int64_t credential, int64_t now)
{
    if (http->shadow && store_outage_ended_session(http->shadow->store, credential))
        return true;
    return store_credential_ended(http->reader, credential, now) &&
           store_credential_ended(http_live_store(http), credential, now);
}

static void revoked_screens_end(struct events *events, int64_t now)
{
    struct screen *screen;
    LIST_FOREACH (screen, &events->screens, link)
        if (credential_is_revoked(events->http, screen->stream.request->actor.credential, now))
            stream_end(&screen->stream);
}

void events_tick(struct events *events)
{
    revoked_screens_end(events, clock_now(events->http->station->clock).wall);
    const struct station *station = events->http->station;
    struct json beat = {0};
    json_object(&beat, NULL);
    json_time(&beat, "now", clock_now(station->clock).wall);
    const struct station *listener = events->http->shadow ? events->http->shadow : station;
    json_text_or_null(&beat, "broker_fault", listener->broker_fault);
    json_text_or_null(&beat, "storage_fault", station->storage_fault);
    json_object_end(&beat);
    screens_send(events, NULL, "heartbeat", beat.text.data);
    buffer_free(&beat.text);
}

void events_follow_shadow(struct events *events, struct station *shadow)
{
    if (shadow) {
        station_listen(shadow, on_events, events);
    } else {
        station_unlisten(events->http->shadow, events);
        events_end_all(events);
    }
    events->http->shadow = shadow;
}

void events_end_all(struct events *events)
{
    struct screen *screen;
    LIST_FOREACH (screen, &events->screens, link)
        stream_end(&screen->stream);
}

void events_free(struct events *events)
{
    if (!events)
        return;
    timer_free(events->draw);
    ids_free(&events->changed);
    ids_free(&events->round);
    free(events);
}
