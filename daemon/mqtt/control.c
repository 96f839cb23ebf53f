#include "daemon/mqtt/control.h"

#include "daemon/base/timer.h"
#include "daemon/formats/broker_access.h"
#include "daemon/formats/json_reader.h"
#include "daemon/mqtt/link.h"

enum { ANSWER_WITHIN_MS = 10000 };

struct exchange {
    sd_event *loop;
    struct link *link;
    const char *commands;
    struct problem *problem;
};

static void on_connected(void *context)
{
    struct exchange *exchange = context;
    link_subscribe(exchange->link, CONTROL_TOPIC "/response", 1);
}

static void on_subscribed(void *context)
{
    struct exchange *exchange = context;
    link_publish(exchange->link, &(struct link_message){.topic = CONTROL_TOPIC,
                                                        .payload = span_of(exchange->commands),
                                                        .qos = 1});
}

static void on_lost(void *context, const char *why)
{
    struct exchange *exchange = context;
    problem_set(exchange->problem, PROBLEM_UNAVAILABLE, "no link to the broker: %s", why);
    sd_event_exit(exchange->loop, 0);
}

static void on_silence(void *context)
{
    on_lost(context, "it does not answer; has it the dynamic-security plugin?");
}

static bool on_answer(void *context, const struct link_message *message)
{
    struct exchange *exchange = context;
    cJSON *answer = json_parse(message->payload, exchange->problem);
    const cJSON *responses = cJSON_GetObjectItem(answer, "responses");
    const cJSON *last = cJSON_GetArrayItem(responses, cJSON_GetArraySize(responses) - 1);
    const char *error = last ? cJSON_GetStringValue(cJSON_GetObjectItem(last, "error")) : "nothing";
    if (error)
        problem_set(exchange->problem, PROBLEM_CONFLICT, "the broker answered: %s", error);
    cJSON_Delete(answer);
    sd_event_exit(exchange->loop, 0);
    return false;
}

bool control_send(const struct broker_settings *settings, const char *commands,
                  struct problem *problem)
{
    static const struct link_owner owner = {
        .connected = on_connected,
        .subscribed = on_subscribed,
        .lost = on_lost,
        .take = on_answer,
    };
    struct broker_settings login = *settings;
    login.username = LOGIN_ENROLMENT;
    login.password = settings->enrolment_password;
    struct exchange exchange = {.commands = commands, .problem = problem};
    if (sd_event_new(&exchange.loop) < 0)
        return problem_set(problem, PROBLEM_UNAVAILABLE, "cannot make an event loop");
    exchange.link = link_start(exchange.loop, &(struct link_options){.settings = &login,
                                                                     .client_id = LOGIN_ENROLMENT,
                                                                     .owner = &owner,
                                                                     .context = &exchange});
    struct timer *deadline = timer_new(exchange.loop, on_silence, &exchange);
    timer_within(deadline, ANSWER_WITHIN_MS);
    sd_event_loop(exchange.loop);
    timer_free(deadline);
    link_stop(exchange.link);
    sd_event_unref(exchange.loop);
    return !problem->kind;
}
