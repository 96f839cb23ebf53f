/* The loop's side of each sink: when it runs, how far it has come, and its alarm. */
#include "daemon/outbox/sinks/sinks.h"

#include <stdlib.h>
#include <sys/param.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/base/workers.h"
#include "daemon/outbox/sinks/forwarder.h"
#include "daemon/station/sinks.h"

enum { PAUSE_MS = 500, PAUSE_MOST_MS = 30000, WATCH_EVERY_MS = 1000 };

struct sink {
    struct station *station;
    struct sink_state state;
    bool unsaved;
    int64_t pause;   /* before the next try, while it is failing */
    int64_t stalled; /* steady: since when it has tried without getting on, or 0 */

    struct timer *timer, *watch;
    struct store *reader;
    struct workers *worker;
    struct job job;
    struct forwarder forwarder;
};

struct sinks {
    struct sink each[SINKS_MAX];
    int count;
};

static void pass_work(void *context, void *reader)
{
    struct sink *sink = context;
    forwarder_run(&sink->forwarder, reader);
}

static bool sink_is_stalled(const struct sink *sink)
{
    const struct receiver *receiver = &sink->forwarder.receiver;
    return sink->stalled &&
           clock_now(receiver->clock).steady - sink->stalled >= receiver->settings->failing_after;
}

/* Only between passes. */
static enum sink_pace sink_pace(const struct sink *sink)
{
    if (sink_is_stalled(sink))
        return SINK_STALLED;
    return sink->forwarder.behind ? SINK_BEHIND : SINK_KEEPS_UP;
}

/* The receiver's words may name a patient, so they stay out of the log. NULL is no error. */
static void health_note(struct sink *sink, const char *error)
{
    bool failing = error;
    struct sink_state *state = &sink->state;
    if (failing && !state->failing)
        log_warning("sink %s is failing; GET /api/v1/sinks says why", state->name);
    if (!failing && state->failing)
        log_info("sink %s is no longer failing", state->name);
    state->failing = failing;
    if (!failing)
        return;
    TEXT_COPY(state->error, error);
    state->error_time = sink->station->now.wall;
}

/* Apart from the passes, since one of those may hang for as long as its timeout. */
static void on_watch(void *context)
{
    struct sink *sink = context;
    timer_within(sink->watch, WATCH_EVERY_MS);
    if (!sink_is_stalled(sink) || *sink->station->storage_fault)
        return;
    station_begin(sink->station);
    if (store_sink_load(sink->station->store, &sink->state) && !sink->state.failing) {
        health_note(sink, "No answer has come");
        store_sink_save(sink->station->store, &sink->state);
    }
    station_sink_follow(sink->station, &sink->state, SINK_STALLED);
    station_commit(sink->station);
}

static void refusal_note(struct sink *sink, const struct parked *parked)
{
    struct sink_state *state = &sink->state;
    TEXT_COPY(state->error, parked->error);
    state->error_time = sink->station->now.wall;
    if (parked->attempts > 1)
        return;
    log_warning("sink %s has parked reading %ld; GET /api/v1/parked says why", state->name,
                parked->reading);
    station_audit(sink->station, &(struct actor){.name = "cuffd"}, "sink.refused", parked->patient,
                  "%s, reading %ld: %s", state->name, parked->reading, parked->error);
}

static void note_store(struct sink *sink, struct note note)
{
    struct store *store = sink->station->store;
    note.parked.since = sink->station->now.wall;
    if (note.kind == NOTE_FINISHED)
        store_parked_delete(store, note.parked.id, false);
    if (note.kind == NOTE_SUPERSEDED)
        store_parked_supersede(store, &sink->state, &note.parked);
    bool kept = (note.kind == NOTE_PARKED && store_parked_add(store, &sink->state, &note.parked)) ||
                (note.kind == NOTE_TRIED && store_parked_save(store, &note.parked));
    if (kept && note.parked.attempts)
        refusal_note(sink, &note.parked);
}

static void pass_record(struct sink *sink)
{
    struct forwarder *forwarder = &sink->forwarder;
    struct station *station = sink->station;
    station_begin(station);
    /* Dismissals and erasures change it too. */
    store_sink_load(station->store, &sink->state);
    if (forwarder->delivered)
        sink->state.delivered = station->now.wall;
    for (int i = 0; i < forwarder->note_count; i++)
        note_store(sink, forwarder->notes[i]);
    health_note(sink, forwarder->failed ? forwarder->receiver.error : NULL);
    sink->state.position = forwarder->cursor.position;
    store_sink_save(station->store, &sink->state);
    /* While it goes on failing, as after a restart, an open alarm stays. */
    if (!sink->stalled || !station_sink_is_alarmed(station, &sink->state))
        station_sink_follow(station, &sink->state, sink_pace(sink));
    sink->unsaved = !station_commit(station);
    if (!sink->unsaved)
        forwarder->note_count = 0;
}

/* No pass begins until the last one's notes are stored, since it goes by what is parked. */
static void on_timer(void *context)
{
    struct sink *sink = context;
    if (sink->forwarder.note_count) {
        if (!*sink->station->storage_fault)
            pass_record(sink);
        timer_within(sink->timer, PAUSE_MS);
        return;
    }
    if (!sink->stalled)
        sink->stalled = clock_now(sink->station->clock).steady;
    workers_submit(sink->worker, &sink->job);
}

/* Whether its alarm is open with nothing left to call for it, as after a dismissal. */
static bool alarm_is_spent(struct sink *sink)
{
    struct station *station = sink->station;
    if (*station->storage_fault)
        return false;
    station_begin(station);
    bool spent = station_sink_is_alarmed(station, &sink->state) &&
                 !store_parked_any(station->store, &sink->state);
    station_commit(station);
    return spent;
}

static void pass_done(void *context)
{
    struct sink *sink = context;
    const struct forwarder *forwarder = &sink->forwarder;
    struct sink_position was = sink->state.position, is = forwarder->cursor.position;
    bool moved =
        forwarder->delivered || was.reading != is.reading || was.correction != is.correction;
    /* A pass that was called off shows nothing about the receiver. */
    bool sound = !forwarder->failed && !forwarder->receiver.interrupted;
    if (forwarder->delivered || sound)
        sink->pause = sink->stalled = 0;
    if (moved || forwarder->failed || forwarder->note_count || sink->state.failing ||
        sink->unsaved || alarm_is_spent(sink))
        pass_record(sink);
    if (forwarder->failed)
        sink->pause = MIN(MAX(2 * sink->pause, PAUSE_MS), PAUSE_MOST_MS);
    bool rests = forwarder->caught_up || (forwarder->refusals && !forwarder->delivered);
    int64_t wait = MAX(sink->pause, rests ? PAUSE_MS : 0);
    timer_within(sink->timer, MAX(wait, forwarder->receiver.retry_after));
}

/* Nothing says what was on its way when the station last stopped, so anything may have been. */
static void position_load(struct sink *sink, const struct sink_settings *settings)
{
    struct store *store = sink->station->store;
    struct sink_state *state = &sink->state;
    struct sink_position end = store_sink_end(store);
    TEXT_COPY(state->name, settings->name);
    TEXT_COPY(state->kind, settings->kind->name);
    if (!store_sink_load(store, state)) {
        end.reading = settings->from_beginning ? 0 : end.reading;
        state->position = end;
    }
    sink->forwarder.cursor = (struct cursor){.position = state->position, .offered = end.reading};
    sink->forwarder.sink = *state;
    store_sink_save(store, state);
    store_parked_doubt(store, state);
    store_parked_hasten(store, state);
}

static void sink_open(struct sink *sink, struct station *station,
                      const struct sink_settings *settings)
{
    sink->station = station;
    sink->job = (struct job){.work = pass_work, .done = pass_done, .context = sink};
    sink->forwarder.receiver.settings = settings;
    sink->forwarder.receiver.clock = station->clock;
    sink->forwarder.receiver.station = store_fact(station->store, "station_id");
    position_load(sink, settings);
}

static bool sink_start(struct sink *sink, sd_event *loop, struct problem *problem)
{
    sink->reader = store_open_reader(sink->station->store, problem);
    if (!sink->reader)
        return false;
    sink->worker = workers_start(loop, 1, (void *[]){sink->reader});
    sink->timer = timer_new(loop, on_timer, sink);
    timer_within(sink->timer, 0);
    sink->watch = timer_new(loop, on_watch, sink);
    timer_within(sink->watch, WATCH_EVERY_MS);
    return true;
}

struct sinks *sinks_start(sd_event *loop, struct station *station,
                          const struct sinks_settings *settings, struct problem *problem)
{
    struct sinks *sinks = memory_new(sizeof *sinks);
    sinks->count = settings->count;
    station_begin(station);
    store_sinks_retire(station->store);
    for (int i = 0; i < sinks->count; i++)
        sink_open(&sinks->each[i], station, &settings->each[i]);
    station_sinks_abandon(station);
    /* A station that cannot write must still start, and say so, unless a position would be lost. */
    bool started = station_commit(station) || !sinks->count ||
                   problem_set(problem, PROBLEM_UNAVAILABLE,
                               "cannot store the sinks' positions: %s", station->storage_fault);
    for (int i = 0; started && i < sinks->count; i++)
        started = sink_start(&sinks->each[i], loop, problem);
    if (started)
        return sinks;
    sinks_stop(sinks);
    return NULL;
}

void sinks_stop(struct sinks *sinks)
{
    if (!sinks)
        return;
    for (int i = 0; i < sinks->count; i++)
        receiver_interrupt(&sinks->each[i].forwarder.receiver);
    for (int i = 0; i < sinks->count; i++) {
        struct sink *sink = &sinks->each[i];
        workers_stop(sink->worker);
        timer_free(sink->timer);
        timer_free(sink->watch);
        store_close(sink->reader);
    }
    free(sinks);
}
