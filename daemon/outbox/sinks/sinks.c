#include "daemon/outbox/sinks/sinks.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/base/workers.h"
#include "daemon/outbox/sinks/round.h"

enum { PAUSE_MS = 500, PAUSE_MOST_MS = 30000, REFUSALS_MOST = 3 };

struct sink {
    struct station *station;
    struct sink_state state;
    bool unsaved;
    int64_t pause; /* before the next try, while it is failing */
    int refusals;  /* in a row, of the same shipment */

    struct timer *timer;
    struct store *reader;
    struct workers *worker;
    struct job job;
    struct round round;
};

struct sinks {
    struct sink each[SINKS_MAX];
    int count;
};

static void round_work(void *context, void *reader)
{
    struct sink *sink = context;
    round_run(&sink->round, reader);
}

static void on_timer(void *context)
{
    struct sink *sink = context;
    workers_submit(sink->worker, &sink->job);
}

/* The receiver's words may name a patient, so they stay out of the log. */
static void health_note(struct sink *sink, bool failing)
{
    struct sink_state *state = &sink->state;
    if (failing && !state->failing)
        log_warning("sink %s is failing; GET /api/v1/sinks says why", state->name);
    if (!failing && state->failing)
        log_info("sink %s is no longer failing", state->name);
    state->failing = failing;
    if (!failing)
        return;
    TEXT_COPY(state->error, sink->round.conduit.error);
    state->error_time = sink->station->now.wall;
}

/* One shipment that will never be taken must not hold up every other patient's. */
static void shipment_give_up(struct sink *sink)
{
    struct round *round = &sink->round;
    struct actor actor = {.name = "cuffd"};
    bool batch = round->conduit.settings->kind->batches;
    const char *what = batch ? "part of the batch that ends with reading" : "reading";
    log_error("sink %s was refused %s %ld, and goes on without it", sink->state.name, what,
              round->reading);
    station_audit(sink->station, &actor, "sink.refused", batch ? 0 : round->patient,
                  "%s, %s %ld: %s", sink->state.name, what, round->reading, round->conduit.error);
    round->feed = round->beyond;
    sink->state.refused++;
    sink->refusals = 0;
    sink->pause = 0;
}

static void round_record(struct sink *sink)
{
    const struct round *round = &sink->round;
    station_begin(sink->station);
    if (round->delivered)
        sink->state.delivered = sink->station->now.wall;
    health_note(sink, round->outcome != OUTCOME_DELIVERED);
    if (sink->refusals == REFUSALS_MOST)
        shipment_give_up(sink);
    sink->state.position = round->feed.position;
    store_sink_save(sink->station->store, &sink->state);
    sink->unsaved = !station_commit(sink->station);
}

static void round_done(void *context)
{
    struct sink *sink = context;
    const struct round *round = &sink->round;
    struct sink_position was = sink->state.position, is = round->feed.position;
    bool moved = round->delivered || was.reading != is.reading || was.correction != is.correction;
    bool failed = round->outcome != OUTCOME_DELIVERED;
    if (moved || !failed)
        sink->pause = sink->refusals = 0;
    sink->refusals = round->outcome == OUTCOME_REFUSED ? sink->refusals + 1 : 0;
    if (moved || failed || sink->state.failing || sink->unsaved)
        round_record(sink);
    if (failed)
        sink->pause = sink->pause ? 2 * sink->pause : PAUSE_MS;
    if (sink->pause > PAUSE_MOST_MS)
        sink->pause = PAUSE_MOST_MS;
    timer_within(sink->timer, !failed && round->caught_up ? PAUSE_MS : sink->pause);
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
    sink->round.feed = (struct feed){.position = state->position, .offered = end.reading};
    store_sink_save(store, state);
}

static void sink_open(struct sink *sink, struct station *station,
                      const struct sink_settings *settings)
{
    sink->station = station;
    sink->job = (struct job){.work = round_work, .done = round_done, .context = sink};
    sink->round.conduit.settings = settings;
    sink->round.conduit.clock = station->clock;
    sink->round.conduit.station = store_fact(station->store, "station_id");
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
    return true;
}

struct sinks *sinks_start(sd_event *loop, struct station *station,
                          const struct sinks_settings *settings, struct problem *problem)
{
    struct sinks *sinks = memory_new(sizeof *sinks);
    sinks->count = settings->count;
    if (sinks->count)
        curl_global_init(CURL_GLOBAL_DEFAULT);
    station_begin(station);
    store_sinks_retire(station->store);
    for (int i = 0; i < sinks->count; i++)
        sink_open(&sinks->each[i], station, &settings->each[i]);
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
        conduit_interrupt(&sinks->each[i].round.conduit);
    for (int i = 0; i < sinks->count; i++) {
        struct sink *sink = &sinks->each[i];
        workers_stop(sink->worker);
        timer_free(sink->timer);
        store_close(sink->reader);
    }
    if (sinks->count)
        curl_global_cleanup();
    free(sinks);
}
