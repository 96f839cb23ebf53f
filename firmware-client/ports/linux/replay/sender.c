/* The messages from `oldest` up to `next` are the window: sent, and not all confirmed.
 *
 * A broker queues only so many messages for a station (Mosquitto: 1,000) and drops the rest, real
 * cuffs' readings among them. So the window is well below that, and while the station is silent
 * only one message is repeated, at growing intervals. */
#include "firmware-client/ports/linux/replay/sender.h"

#include "firmware-client/ports/linux/broker.h"
#include "firmware-client/ports/linux/host.h"
#include "proto/civil.h"

#include <assert.h>
#include <cjson/cJSON.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    WINDOW = 256,
    REPEAT_AFTER_MS = 3000,
    REPEAT_MOST_MS = 60000,
    STEP_MS = 100,
    TERMINAL_PROGRESS_MS = 200,
    LOG_PROGRESS_MS = 5000,
};

struct slot {
    uint64_t serial; /* 0 if it must be sent */
    int64_t sent;
    bool confirmed;
};

struct sender {
    const struct plan *plan;
    struct sender_settings settings;
    struct broker *broker;
    struct slot slots[WINDOW]; /* by the message's index, modulo WINDOW */
    size_t oldest, next, confirmed;
    int64_t now;
    int64_t heard;        /* when a counted message was last confirmed, or none was waiting */
    int64_t last_receipt; /* when the station last showed that it is there */
    int64_t probe_after_ms;
    int64_t next_progress;
    bool on_terminal;
};

static void message_confirm(struct sender *sender, size_t index)
{
    assert(index >= sender->oldest && index < sender->next);
    assert(!sender->slots[index % WINDOW].confirmed); /* or it would be counted twice */
    sender->slots[index % WINDOW].confirmed = true;
    if (sender->plan->messages[index].counts) {
        sender->confirmed++;
        sender->heard = sender->now;
    }
}

static void receipt_apply(struct sender *sender, struct span device, const char *id)
{
    for (size_t i = sender->oldest; i < sender->next && *id; i++) {
        const struct plan_message *message = &sender->plan->messages[i];
        if (sender->slots[i % WINDOW].confirmed || strcmp(message->id, id) != 0 ||
            !span_equal(device, span_of(message->device)))
            continue;
        message_confirm(sender, i);
        sender->last_receipt = sender->now;
        sender->probe_after_ms = REPEAT_AFTER_MS;
        return;
    }
}

static void on_message(void *context, const struct broker_message *message)
{
    struct sender *sender = context;
    sender->now = host_ticks();
    struct span device = {message->topic.device, message->topic.device_size};
    cJSON *receipt = cJSON_ParseWithLength(message->payload, message->size);
    const cJSON *id, *ids = cJSON_GetObjectItemCaseSensitive(receipt, "ids");
    for (id = cJSON_IsArray(ids) ? ids->child : NULL; id; id = id->next)
        if (cJSON_IsString(id))
            receipt_apply(sender, device, id->valuestring);
    cJSON_Delete(receipt);
}

static void on_connect(void *context)
{
    struct sender *sender = context;
    broker_subscribe(sender->broker, "+", "receipt");
    for (size_t i = 0; i < WINDOW; i++)
        sender->slots[i].serial = 0;
}

/* False if the broker can take no more for now. */
static bool message_send(struct sender *sender, size_t index, bool with_companions)
{
    assert(index - sender->oldest < WINDOW); /* so that the slot is its own */
    const struct plan_message *last = &sender->plan->messages[index];
    assert(last->companions <= index);
    struct slot *slot = &sender->slots[index % WINDOW];
    for (const struct plan_message *message = last - (with_companions ? last->companions : 0);
         message <= last; message++) {
        slot->serial = broker_publish(sender->broker, message->device, message->leaf,
                                      message->payload, strlen(message->payload), false);
        if (slot->serial == 0)
            return false;
    }
    slot->sent = sender->now;
    return true;
}

static void window_advance(struct sender *sender)
{
    for (size_t i = sender->oldest; i < sender->next; i++) {
        const struct slot *slot = &sender->slots[i % WINDOW];
        if (!slot->confirmed && sender->plan->messages[i].id[0] == '\0' &&
            broker_acknowledged(sender->broker, slot->serial))
            message_confirm(sender, i);
    }
    while (sender->oldest < sender->next && sender->slots[sender->oldest % WINDOW].confirmed)
        sender->oldest++;
    if (sender->oldest == sender->next && broker_connected(sender->broker))
        sender->heard = sender->now;
}

/* Whether a message has gone without its receipt for long enough to go again. */
static bool message_overdue(struct sender *sender, size_t index)
{
    const struct slot *slot = &sender->slots[index % WINDOW];
    int64_t waited = sender->now - slot->sent;
    if (sender->plan->messages[index].id[0] == '\0' || waited < REPEAT_AFTER_MS)
        return false;
    if (sender->last_receipt > slot->sent + REPEAT_AFTER_MS / 2)
        return true;
    if (index != sender->oldest || waited < sender->probe_after_ms)
        return false;
    if (sender->probe_after_ms < REPEAT_MOST_MS)
        sender->probe_after_ms *= 2;
    return true;
}

/* False if the broker can take no more for now. */
static bool window_repeat(struct sender *sender)
{
    for (size_t i = sender->oldest; i < sender->next; i++) {
        const struct slot *slot = &sender->slots[i % WINDOW];
        if (!slot->confirmed && (slot->serial == 0 || message_overdue(sender, i)) &&
            !message_send(sender, i, true))
            return false;
    }
    return true;
}

/* Sends what is due, and returns how long there is nothing more to send. */
static int window_fill(struct sender *sender)
{
    while (sender->next < sender->plan->count && sender->next - sender->oldest < WINDOW) {
        int64_t wait =
            sender->settings.origin + sender->plan->messages[sender->next].due - sender->now;
        if (wait > 0)
            return wait < STEP_MS ? (int)wait : STEP_MS;
        sender->slots[sender->next % WINDOW] = (struct slot){0};
        if (!message_send(sender, sender->next, false))
            break;
        sender->next++;
    }
    return STEP_MS;
}

static void progress_show(struct sender *sender)
{
    if (sender->settings.quiet || sender->now < sender->next_progress)
        return;
    sender->next_progress =
        sender->now + (sender->on_terminal ? TERMINAL_PROGRESS_MS : LOG_PROGRESS_MS);
    const struct plan *plan = sender->plan;
    fprintf(stderr, "%zu of %zu %ss (%zu%%)", sender->confirmed, plan->counted, plan->noun,
            100 * sender->confirmed / plan->counted);
    if (*broker_problem(sender->broker))
        fprintf(stderr, ", waiting for the broker: %.40s", broker_problem(sender->broker));
    else if (sender->now - sender->heard > REPEAT_AFTER_MS)
        fputs(", waiting for the station", stderr);
    fputs(sender->on_terminal ? "\033[K\r" : "\n", stderr);
}

static bool sender_gives_up(const struct sender *sender)
{
    return host_stopping() || broker_denied(sender->broker) ||
           sender->now - sender->heard > sender->settings.patience_ms;
}

static void failure_explain(const struct sender *sender)
{
    const struct broker_settings *broker = sender->settings.broker;
    const char *problem = broker_problem(sender->broker);
    if (host_stopping())
        host_complain("stopped");
    else if (!broker_connected(sender->broker))
        host_complain("no connection to %s: %s", broker->url, *problem ? problem : "no answer");
    else
        host_complain("no receipt for %g s: is a station listening to %s under %s, and may this "
                      "user publish there? --no-receipts does without one",
                      (double)sender->settings.patience_ms / SECOND_MS, broker->url,
                      broker->prefix);
}

size_t sender_run(const struct plan *plan, struct sender_settings settings)
{
    struct sender sender = {.plan = plan,
                            .settings = settings,
                            .now = host_ticks(),
                            .probe_after_ms = REPEAT_AFTER_MS,
                            .on_terminal = isatty(STDERR_FILENO)};
    sender.heard = sender.now;
    sender.next_progress = sender.now + SECOND_MS;
    sender.broker = broker_open(settings.broker, (struct broker_client){.context = &sender,
                                                                        .on_connect = on_connect,
                                                                        .on_message = on_message});
    while (sender.oldest < plan->count && !sender_gives_up(&sender)) {
        broker_wait(sender.broker, window_repeat(&sender) ? window_fill(&sender) : STEP_MS);
        sender.now = host_ticks();
        window_advance(&sender);
        progress_show(&sender);
    }
    if (sender.on_terminal && !settings.quiet)
        fputs("\033[K", stderr);
    if (sender.confirmed < plan->counted)
        failure_explain(&sender);
    broker_close(sender.broker);
    return sender.confirmed;
}
