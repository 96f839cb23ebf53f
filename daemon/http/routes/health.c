/* How the station fares: its counts, its health and its metrics. */
#include "daemon/http/router.h"
#include "daemon/http/server.h"
#include "daemon/store/alarms.h"
#include "daemon/store/notifications.h"
#include "daemon/store/readings.h"

static bool stats_get(struct request *request)
{
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_object(json, "readings");
    for (int verdict = 0; verdict < VERDICT_COUNT; verdict++)
        json_integer(json, verdict_name(verdict), store_verdict_count(request->store, verdict));
    json_object_end(json);
    json_object_end(json);
    return true;
}

static bool health_get(struct request *request)
{
    const struct station *station = request->station;
    if (*station->storage_fault)
        return problem_set(&request->problem, PROBLEM_UNAVAILABLE,
                           "The database cannot be written: %s", station->storage_fault);
    if (*station->broker_fault)
        return problem_set(&request->problem, PROBLEM_UNAVAILABLE, "No link to the broker: %s",
                           station->broker_fault);
    json_raw(&request->answer, NULL, "{\"status\":\"ok\"}");
    return true;
}

/* /metrics, in the text format of Prometheus. */

static void metric_head(struct buffer *text, const char *name, const char *type, const char *help)
{
    buffer_printf(text, "# HELP cuffd_%s %s\n# TYPE cuffd_%s %s\n", name, help, name, type);
}

static void metric(struct buffer *text, const char *name, const char *type, const char *help,
                   int64_t value)
{
    metric_head(text, name, type, help);
    buffer_printf(text, "cuffd_%s %ld\n", name, value);
}

static bool stored_metrics(struct request *request)
{
    struct buffer *text = &request->answer.text;
    struct store *store = request->store;
    metric(text, "readings_total", "counter", "Readings taken in.", store_reading_last_id(store));
    metric_head(text, "readings_stored", "gauge", "Readings in the database.");
    for (int verdict = 0; verdict < VERDICT_COUNT; verdict++)
        buffer_printf(text, "cuffd_readings_stored{verdict=\"%s\"} %ld\n", verdict_name(verdict),
                      store_verdict_count(store, verdict));
    metric_head(text, "alarms_open", "gauge", "Open alarms.");
    for (int priority = PRIORITY_LOW; priority < PRIORITY_COUNT; priority++)
        buffer_printf(text, "cuffd_alarms_open{priority=\"%s\"} %ld\n", priority_names[priority],
                      store_alarms_open_count(store, priority));
    metric(text, "outbox_waiting", "gauge", "Notifications not yet delivered.",
           store_outbox_depth(store));
    metric(text, "free_bytes", "gauge", "Room left for the database.", store_free_bytes(store));
    return true;
}

static void delay_metric(struct buffer *text, const struct histogram *delays)
{
    metric_head(text, "alarm_delay_seconds", "histogram",
                "From the start of a batch to the commit that raised an alarm.");
    for (int i = 0; i < HISTOGRAM_BUCKETS; i++)
        buffer_printf(text, "cuffd_alarm_delay_seconds_bucket{le=\"%g\"} %ld\n",
                      (double)histogram_bound(i) / SECOND_MS, delays->within[i]);
    buffer_printf(text,
                  "cuffd_alarm_delay_seconds_bucket{le=\"+Inf\"} %ld\n"
                  "cuffd_alarm_delay_seconds_sum %.3f\ncuffd_alarm_delay_seconds_count %ld\n",
                  delays->count, (double)delays->sum / SECOND_MS, delays->count);
}

static bool metrics_get(struct request *request)
{
    struct buffer *text = &request->answer.text;
    const struct station *station = request->station;
    request->content_type = "text/plain; version=0.0.4";
    metric(text, "broker_up", "gauge", "Whether it is subscribed.", !*station->broker_fault);
    metric(text, "storage_up", "gauge", "Whether it can write.", !*station->storage_fault);
    metric(text, "floods", "gauge", "Senders that are flooding it.", station->floods);
    delay_metric(text, &station->alarm_delays);
    request_offload(request, stored_metrics, NULL);
    return true;
}

const struct route health_routes[] = {
    {"GET", API "/stats", stats_get, .access = ACCESS_VIEWER},
    {"GET", "/healthz", health_get, .access = ACCESS_OPEN, .mode = ROUTE_DIRECT},
    {"GET", "/metrics", metrics_get, .access = ACCESS_VIEWER, .mode = ROUTE_DIRECT},
    {0},
};
