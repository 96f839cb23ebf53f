#include "daemon/http/commands.h"

#include <stdlib.h>
#include <sys/queue.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/http/server.h"

#define ANSWER_WAIT (3 * SECOND_MS)

/* It belongs to its request, which stays deferred for as long as it is in the queue. */
struct waiter {
    TAILQ_ENTRY(waiter) link;
    struct request *request;
    struct command command;
    int64_t deadline;
};

struct commands {
    struct station *station;
    TAILQ_HEAD(, waiter) waiters; /* the oldest first */
    struct timer *timeout;
};

static void waiter_answer(struct commands *commands, struct waiter *waiter, const char *answer)
{
    struct json *json = &waiter->request->answer;
    json_object(json, NULL);
    json_bool(json, "taken", text_equal(answer, "taken"));
    json_text(json, "answer", answer);
    json_object_end(json);
    TAILQ_REMOVE(&commands->waiters, waiter, link);
    request_finish(waiter->request);
}

static void waiters_expire(struct commands *commands, int64_t now)
{
    struct waiter *oldest;
    while ((oldest = TAILQ_FIRST(&commands->waiters)) && oldest->deadline <= now)
        waiter_answer(commands, oldest, "no_answer");
    if (oldest)
        timer_within(commands->timeout, oldest->deadline - now);
}

static void on_timeout(void *context)
{
    struct commands *commands = context;
    waiters_expire(commands, clock_now(commands->station->clock).steady);
}

static void answer_take(struct commands *commands, const struct answer_notice *batch)
{
    struct waiter *waiter;
    TAILQ_FOREACH(waiter, &commands->waiters, link)
    if (text_equal(waiter->command.id, batch->answer.command) &&
        text_equal(waiter->command.device, batch->device))
        break;
    if (waiter)
        waiter_answer(commands, waiter, batch->answer.word);
}

static void on_events(void *context, const struct event_batch *batch)
{
    for (size_t i = 0; i < batch->answer_count; i++)
        answer_take(context, &batch->answers[i]);
}

struct commands *commands_start(sd_event *loop, struct station *station)
{
    struct commands *commands = memory_new(sizeof *commands);
    commands->station = station;
    commands->timeout = timer_new(loop, on_timeout, commands);
    TAILQ_INIT(&commands->waiters);
    station_listen(station, on_events, commands);
    return commands;
}

static bool command_send(struct request *request)
{
    struct waiter *waiter = request->kept;
    return station_command(request->station, &request->actor, &waiter->command, &request->problem);
}

bool commands_ask(struct request *request, enum command_kind kind)
{
    struct commands *commands = request->http->commands;
    struct waiter *waiter = request->kept = memory_new(sizeof *waiter);
    request->forget = free;
    waiter->request = request;
    waiter->command.kind = kind;
    TEXT_COPY(waiter->command.device, request->name);
    if (!fields_finish(&request->fields) || !request_change(request, command_send))
        return false;
    waiter->deadline = request->now.steady + ANSWER_WAIT;
    TAILQ_INSERT_TAIL(&commands->waiters, waiter, link);
    timer_within(commands->timeout, ANSWER_WAIT);
    request_defer(request);
    return true;
}

void commands_end_all(struct commands *commands)
{
    if (commands)
        waiters_expire(commands, INT64_MAX);
}

void commands_free(struct commands *commands)
{
    if (commands)
        timer_free(commands->timeout);
    free(commands);
}
