/* A patient's trend, and the summary of a period. */
#include "daemon/formats/trends.h"
#include "daemon/base/text.h"
#include "daemon/http/router.h"
#include "daemon/http/routes/patients.h"
#include "daemon/http/server.h"
#include "daemon/store/trends.h"

enum { BUCKETS_TO_SUIT = 400, BUCKETS_MOST = 20000 };

static const struct bucket_size *bucket_size_read(struct request *request, struct period period)
{
    const char *name = request_argument(request, "bucket");
    if (!name || text_equal(name, "auto")) {
        bool open_ended = period.start == INT64_MIN || period.end == INT64_MAX;
        return bucket_size_to_suit(open_ended
                                       ? store_values_duration(request->store, request->id, period)
                                       : period.end - period.start,
                                   BUCKETS_TO_SUIT);
    }
    const struct bucket_size *size = bucket_size_named(name);
    if (size)
        return size;
    struct buffer names = {0};
    for (size = bucket_sizes; size->name; size++)
        buffer_printf(&names, "%s, ", size->name);
    problem_set(&request->problem, PROBLEM_INVALID, "bucket must be %sor auto", names.data);
    buffer_free(&names);
    return NULL;
}

struct bucket_list {
    struct json *json;
    int count;
};

static bool bucket_list_add(void *context, int64_t start, const struct tally *tally)
{
    struct bucket_list *list = context;
    bucket_write(list->json, start, tally);
    return ++list->count <= BUCKETS_MOST;
}

static bool trend_get(struct request *request)
{
    struct patient patient;
    struct period period;
    if (!request_patient(request, &patient) || !argument_period(request, &period))
        return false;
    const struct bucket_size *size = bucket_size_read(request, period);
    if (!size)
        return false;
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_text(json, "bucket", size->name);
    json_text(json, "timezone", request->http->settings->timezone);
    json_array(json, "buckets");
    if (!store_trend_walk(request->store, patient.id, period, size, bucket_list_add,
                          &(struct bucket_list){.json = json}))
        return problem_set(&request->problem, PROBLEM_INVALID,
                           "That is more than %d buckets: ask for longer ones, or a shorter period",
                           BUCKETS_MOST);
    json_array_end(json);
    json_object_end(json);
    return true;
}

static bool argument_hours(struct request *request, const char *name, struct hours *hours)
{
    const char *text = request_argument(request, name);
    return text && (hours_parse(text, hours) ||
                    problem_set(&request->problem, PROBLEM_INVALID, "%s " HOURS_EXPECTED, name));
}

/* Where only one of day and night is given, the other is all the rest. */
static bool day_and_night_read(struct request *request, struct summary_settings *settings)
{
    bool day_given = argument_hours(request, "day", &settings->day);
    bool night_given = argument_hours(request, "night", &settings->night);
    if (day_given && !night_given)
        settings->night = hours_outside(settings->day);
    if (night_given && !day_given)
        settings->day = hours_outside(settings->night);
    if (hours_overlap(settings->day, settings->night))
        problem_set(&request->problem, PROBLEM_INVALID, "night must not overlap day");
    return !request->problem.kind;
}

static bool summary_take(void *summary, int64_t time, const int values[VITAL_COUNT])
{
    summary_add(summary, time, values);
    return true;
}

static bool summary_get(struct request *request)
{
    struct patient patient;
    struct period period;
    struct summary summary = {.settings = request->http->station->settings->statistics,
                              .limits = &patient.limits};
    if (!request_patient(request, &patient) || !argument_period(request, &period) ||
        !day_and_night_read(request, &summary.settings))
        return false;
    store_values_walk(request->store, patient.id, period, summary_take, &summary);
    summary_write(&request->answer, &summary, patient.profile);
    return true;
}

const struct route trend_routes[] = {
    {"GET", API "/patients/{id}/trend", trend_get, .access = ACCESS_VIEWER},
    {"GET", API "/patients/{id}/summary", summary_get, .access = ACCESS_VIEWER},
    {0},
};
