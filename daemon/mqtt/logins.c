/* Talks to the broker's security plugin, and keeps the second login in order. */
#include "daemon/mqtt/logins.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/formats/broker_access.h"
#include "daemon/formats/json_reader.h"
#include "daemon/mqtt/inbox.h"
#include "daemon/mqtt/link.h"

enum { ANSWER_WITHIN_MS = 10000, AGAIN_AFTER_MS = 10000 };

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

struct second_login {
    sd_event *loop;
    const struct station *station;
    const struct broker_settings *settings;
    struct link *trial;
    struct control *control;
    struct timer *trial_end, *again;
    bool refused, remade;
};

static void on_trial_connected(void *context, bool resumed)
{
    (void)resumed;
    struct second_login *check = context;
    inbox_subscribe(check->settings, check->trial, 0);
}

static void on_trial_subscribed(void *context)
{
    struct second_login *check = context;
    timer_within(check->trial_end, 0);
}

static void on_trial_lost(void *context, const char *why)
{
    (void)why;
    struct second_login *check = context;
    check->refused = link_was_refused(check->trial);
    if (check->refused)
        timer_within(check->trial_end, 0);
}

/* In an outage the login is in use, and the broker may have no room to save a change. */
static const char *hindrance(void *context)
{
    struct second_login *check = context;
    return *check->station->storage_fault ? check->station->storage_fault : NULL;
}

static void trial_start(void *context)
{
    static const struct link_owner owner = {.hindrance = hindrance,
                                            .connected = on_trial_connected,
                                            .subscribed = on_trial_subscribed,
                                            .lost = on_trial_lost};
    struct second_login *check = context;
    check->refused = false;
    check->trial = link_start(check->loop, &(struct link_options){.settings = check->settings,
                                                                  .login = &check->settings->second,
                                                                  .owner = &owner,
                                                                  .context = check});
}

static void control_end(struct second_login *check, const struct problem *problem)
{
    if (problem->kind)
        log_warning("cannot make the second login at the broker: %s", problem->detail);
    if (problem->kind == PROBLEM_UNAVAILABLE)
        timer_within(check->again, AGAIN_AFTER_MS);
    control_stop(check->control);
    check->control = NULL;
}

static void on_made(void *context, struct control_outcome *outcome)
{
    struct second_login *check = context;
    check->remade = outcome->answer && broker_access_succeeded(outcome->answer, &outcome->problem);
    control_end(check, &outcome->problem);
    if (check->remade)
        trial_start(check);
}

static void on_rights_known(void *context, struct control_outcome *outcome)
{
    struct second_login *check = context;
    struct json commands = {0};
    bool known = outcome->answer && broker_access_succeeded(outcome->answer, &outcome->problem);
    if (known)
        broker_access_second(&commands, outcome->answer, check->settings->second.password);
    control_end(check, &outcome->problem);
    if (known)
        check->control =
            control_start(check->loop, check->settings, commands.text.data, on_made, check);
    buffer_free(&commands.text);
}

static void trial_end(void *context)
{
    struct second_login *check = context;
    const struct broker_settings *settings = check->settings;
    link_stop(check->trial);
    check->trial = NULL;
    if (!check->refused) {
        log_info("the broker takes the second login, %s", settings->second.username);
    } else if (check->remade || !settings->enrolment.password ||
               !text_equal(settings->second.username, LOGIN_SECOND)) {
        log_warning("the broker refuses the second login, %s, so a full disk may leave cuffs "
                    "unheard",
                    settings->second.username);
    } else {
        struct json commands = {0};
        broker_access_describe(&commands, settings->login.username);
        check->control =
            control_start(check->loop, settings, commands.text.data, on_rights_known, check);
        buffer_free(&commands.text);
    }
}

struct second_login *second_login_check(sd_event *loop, const struct station *station,
                                        const struct broker_settings *settings)
{
    if (!settings->second.username)
        return NULL;
    struct second_login *check = memory_new(sizeof *check);
    *check = (struct second_login){.loop = loop,
                                   .station = station,
                                   .settings = settings,
                                   .trial_end = timer_new(loop, trial_end, check),
                                   .again = timer_new(loop, trial_start, check)};
    trial_start(check);
    return check;
}

void second_login_stop(struct second_login *check)
{
    if (!check)
        return;
    link_stop(check->trial);
    control_stop(check->control);
    timer_free(check->trial_end);
    timer_free(check->again);
    free(check);
}
