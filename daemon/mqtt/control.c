#include "daemon/mqtt/control.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/timer.h"
#include "daemon/formats/broker_access.h"
#include "daemon/formats/json_reader.h"
#include "daemon/mqtt/link.h"

enum { ANSWER_WITHIN_MS = 10000 };

struct control {
    struct link *link;
    struct timer *end;
    char *commands;
    bool connected, sent;
    struct control_outcome outcome;
    control_done *done;
    void *context;
};

static void on_connected(void *context, bool resumed)
{
    (void)resumed;
    struct control *control = context;
    control->connected = true;
    link_subscribe(control->link, CONTROL_TOPIC "/response", 1);
}

static void on_subscribed(void *context)
{
    struct control *control = context;
    control->outcome.repeated = control->sent;
    control->sent = true;
    link_publish(control->link, &(struct link_message){.topic = CONTROL_TOPIC,
                                                       .payload = span_of(control->commands),
                                                       .qos = 1});
}

static void on_lost(void *context, const char *why)
{
    struct control *control = context;
    bool cut_short = control->connected && !link_was_refused(control->link);
    control->connected = false;
    if (cut_short || control->outcome.answer)
        return;
    problem_set(&control->outcome.problem, PROBLEM_UNAVAILABLE, "no link to the broker: %s", why);
    timer_within(control->end, 0);
}

static bool on_answer(void *context, const struct link_message *message)
{
    struct control *control = context;
    if (!control->outcome.answer)
        control->outcome.answer = json_parse(message->payload, &control->outcome.problem);
    timer_within(control->end, 0);
    return false;
}

static void on_end(void *context)
{
    struct control *control = context;
    if (!control->outcome.answer)
        problem_set(&control->outcome.problem, PROBLEM_UNAVAILABLE,
                    "the broker does not answer; has it the dynamic-security plugin?");
    control->done(control->context, &control->outcome);
}

struct control *control_start(sd_event *loop, const struct broker_settings *settings,
                              const char *commands, control_done *done, void *context)
{
    static const struct link_owner owner = {
        .connected = on_connected,
        .subscribed = on_subscribed,
        .lost = on_lost,
        .take = on_answer,
    };
    struct control *control = memory_new(sizeof *control);
    *control = (struct control){.end = timer_new(loop, on_end, control),
                                .commands = memory_check(strdup(commands)),
                                .done = done,
                                .context = context};
    control->link = link_start(loop, &(struct link_options){.settings = settings,
                                                            .login = &settings->enrolment,
                                                            .owner = &owner,
                                                            .context = control});
    timer_within(control->end, ANSWER_WITHIN_MS);
    return control;
}

void control_stop(struct control *control)
{
    if (!control)
        return;
    link_stop(control->link);
    timer_free(control->end);
    cJSON_Delete(control->outcome.answer);
    free(control->commands);
    free(control);
}

static void loop_leave(void *loop, struct control_outcome *outcome)
{
    (void)outcome;
    sd_event_exit(loop, 0);
}

struct control_outcome control_send(const struct broker_settings *settings, const char *commands)
{
    struct control_outcome outcome = {0};
    sd_event *loop;
    if (sd_event_new(&loop) < 0) {
        problem_set(&outcome.problem, PROBLEM_UNAVAILABLE, "cannot make an event loop");
        return outcome;
    }
    struct control *control = control_start(loop, settings, commands, loop_leave, loop);
    sd_event_loop(loop);
    outcome = control->outcome;
    control->outcome.answer = NULL;
    control_stop(control);
    sd_event_unref(loop);
    return outcome;
}
