#include "daemon/mqtt/tap.h"

#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/mqtt/inbox.h"
#include "daemon/mqtt/sources.h"

enum { LOOK_LASTS_MS = 2000, BATCH_MOST = 200 };

struct tap {
    sd_event *loop;
    const struct station *station;
    struct station *shadow;
    const struct broker_settings *settings;
    const char *session;
    char client_id[48];
    struct link *live, *look;
    struct timer *look_end;
    int batch; /* messages in the shadow's open transaction */
};

static bool on_message(void *context, const struct link_message *message)
{
    struct tap *tap = context;
    if (!tap->batch++)
        station_begin(tap->shadow);
    struct cuff_topic topic;
    if (!sources_take(&tap->settings->sources, tap->shadow, message) &&
        topic_split(message->topic, tap->settings->prefix, &topic))
        inbox_take(tap->shadow, tap->settings->prefix, message);
    return tap->batch < BATCH_MOST;
}

static bool batch_settle(void *context)
{
    struct tap *tap = context;
    if (tap->batch)
        station_commit(tap->shadow);
    tap->batch = 0;
    return true;
}

static void look_stop(void *context)
{
    struct tap *tap = context;
    link_stop(tap->look);
    tap->look = NULL;
}

static void on_look_connected(void *context)
{
    struct tap *tap = context;
    timer_within(tap->look_end, LOOK_LASTS_MS);
}

static void look_start(struct tap *tap)
{
    static const struct link_owner owner = {
        .connected = on_look_connected,
        .take = on_message,
        .settle = batch_settle,
    };
    tap->look = link_start(tap->loop, &(struct link_options){.settings = tap->settings,
                                                             .client_id = tap->session,
                                                             .persistent = true,
                                                             .mute = true,
                                                             .owner = &owner,
                                                             .context = tap});
}

static void on_connected(void *context)
{
    struct tap *tap = context;
    char filter[TOPIC_SIZE];
    snprintf(filter, sizeof filter, "%s/cuff/#", tap->settings->prefix);
    link_subscribe(tap->live, filter, 0);
    sources_subscribe(&tap->settings->sources, tap->live, 0);
}

static void on_subscribed(void *context)
{
    struct tap *tap = context;
    log_info("checking limits in memory until the database can be written");
    *tap->shadow->broker_fault = '\0';
    /* While the station's own link is up, nothing waits in its session. Nor is it looked into
     * twice, since old readings with no time would then pass for new. */
    if (*tap->station->broker_fault && tap->session)
        look_start(tap);
    tap->session = NULL;
}

static void on_lost(void *context, const char *why)
{
    struct tap *tap = context;
    TEXT_COPY(tap->shadow->broker_fault, why);
}

static void on_news(void *context, const struct news *news)
{
    struct tap *tap = context;
    char topic[TOPIC_SIZE];
    snprintf(topic, sizeof topic, "%s/alarm", tap->settings->prefix);
    for (size_t i = 0; i < news->alarm_count; i++)
        if (news->alarms[i].event != ALARM_UPDATED)
            link_publish(tap->live,
                         &(struct link_message){.topic = topic,
                                                .payload = span_of(news->alarms[i].body.data)});
}

struct tap *tap_start(sd_event *loop, const struct station *station, struct station *shadow,
                      const struct broker_settings *settings, const char *session)
{
    static const struct link_owner owner = {
        .connected = on_connected,
        .subscribed = on_subscribed,
        .lost = on_lost,
        .take = on_message,
        .settle = batch_settle,
    };
    struct tap *tap = memory_new(sizeof *tap);
    *tap = (struct tap){.loop = loop,
                        .station = station,
                        .shadow = shadow,
                        .settings = settings,
                        .session = session,
                        .look_end = timer_new(loop, look_stop, tap)};
    snprintf(tap->client_id, sizeof tap->client_id, "%s-tap", session);
    tap->live = link_start(loop, &(struct link_options){.settings = settings,
                                                        .client_id = tap->client_id,
                                                        .owner = &owner,
                                                        .context = tap});
    station_listen(shadow, on_news, tap);
    return tap;
}

void tap_stop(struct tap *tap)
{
    if (!tap)
        return;
    station_unlisten(tap->shadow, tap);
    link_stop(tap->look);
    link_stop(tap->live);
    timer_free(tap->look_end);
    free(tap);
}
