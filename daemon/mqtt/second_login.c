#include "daemon/mqtt/second_login.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/formats/broker_access.h"
#include "daemon/mqtt/control.h"
#include "daemon/mqtt/inbox.h"

enum { AGAIN_AFTER_MS = 10000 };

struct second_login {
    sd_event *loop;
    const struct station *station;
    const struct broker_settings *settings;
    struct link *trial;
    struct control *control;
    struct timer *trial_end, *again;
    bool refused, remade;
};

static void on_connected(void *context, bool resumed)
{
    (void)resumed;
    struct second_login *check = context;
    inbox_subscribe(check->settings, check->trial, 0);
}

static void on_subscribed(void *context)
{
    struct second_login *check = context;
    timer_within(check->trial_end, 0);
}

static void on_lost(void *context, const char *why)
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
                                            .connected = on_connected,
                                            .subscribed = on_subscribed,
                                            .lost = on_lost};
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
