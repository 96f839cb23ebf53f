/* The sink for VictoriaMetrics and InfluxDB: line protocol over HTTP. */
#include <stdio.h>
#include <string.h>

#include "daemon/base/text.h"
#include "daemon/formats/influx.h"
#include "daemon/outbox/sinks/kind.h"

enum { ANSWER_KEPT = 300 };

static void influx_settings_read(struct settings *file, const char *section,
                                 struct sink_settings *sink)
{
    struct remote *remote = &sink->remote;
    remote_settings_read(file, section, "http", remote);
    /* Times that are read in another unit are dropped, and the answer is still 204. */
    if (strstr(remote->url, "precision=") && !strstr(remote->url, "precision=n"))
        settings_fail(file, section, "url", "must not set a precision: times are in nanoseconds");
    sink->site = settings_text(file, section, "site", NULL);
    if (sink->site && !device_name_valid(sink->site, strlen(sink->site)))
        settings_fail(file, section, "site", "must be " DEVICE_NAME_RULE);
    sink->secret = settings_secret(file, section, "secret");
    if (remote->password && !remote->username)
        settings_fail(file, section, "password", "needs a username");
    if (sink->secret && remote->username)
        settings_fail(file, section, "secret", "cannot be used with a username");
}

static void influx_pack(const struct receiver *receiver, const struct change *change,
                        const struct observation_set *set, struct payload *payload)
{
    (void)set;
    bool rescored = change->kind == CHANGE_DOUBTED && change->reading->verdict != VERDICT_SUSPECT;
    if (change->renumbered || rescored || !reading_vitals(change->reading))
        return;
    char station[24];
    snprintf(station, sizeof station, "%012lx", receiver->station);
    const char *site = receiver->settings->site;
    line_protocol_write(&payload->text, site ? site : station, change);
}

static size_t on_answer(char *bytes, size_t one, size_t size, void *context)
{
    (void)one;
    struct buffer *answer = context;
    size_t room = ANSWER_KEPT - answer->size;
    buffer_add(answer, bytes, size < room ? size : room);
    return size;
}

static struct curl_slist *headers_make(const struct sink_settings *settings)
{
    struct curl_slist *headers = curl_slist_append(NULL, "Content-Type: text/plain; charset=utf-8");
    if (!settings->secret)
        return headers;
    struct buffer line = {0};
    buffer_printf(&line, "Authorization: Token %s", settings->secret);
    headers = curl_slist_append(headers, line.data);
    buffer_free(&line);
    return headers;
}

/* Bad request, too large and unprocessable are the answers that content can bring about. */
static enum outcome answer_judge(struct receiver *receiver, const char *answer)
{
    long status = remote_status(receiver->curl);
    if (status / 100 == 2)
        return OUTCOME_DELIVERED;
    receiver_fail(receiver, "It answered %ld: %s", status, answer);
    receiver->retry_after = remote_retry_after(receiver->curl);
    return status == 400 || status == 413 || status == 422 ? OUTCOME_REFUSED : OUTCOME_FAILED;
}

static enum outcome influx_send(struct receiver *receiver, const struct payload *payload)
{
    struct curl_slist *headers = headers_make(receiver->settings);
    struct buffer answer = {0};
    receiver_open(receiver);
    CURL *curl = receiver->curl;
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(curl, CURLOPT_POSTFIELDS, payload->text.data);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, on_answer);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, &answer);
    enum outcome outcome = OUTCOME_FAILED;
    if (receiver_perform(receiver))
        outcome = answer_judge(receiver, answer.size ? answer.data : "");
    receiver_close(receiver);
    curl_slist_free_all(headers);
    buffer_free(&answer);
    return outcome;
}

const struct sink_kind influx_sink = {.name = "influx",
                                      .is_history = true,
                                      .batches = true,
                                      .settings_read = influx_settings_read,
                                      .pack = influx_pack,
                                      .send = influx_send,
                                      .close = receiver_close};
