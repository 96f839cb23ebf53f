/* A quieter ward: its choices, suggested limits, close watching, and the alarm report. */
#include "daemon/http/routes/quiet.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/base/memory.h"
#include "daemon/formats/alarm_report.h"
#include "daemon/http/router.h"
#include "daemon/http/routes/patients.h"
#include "daemon/station/monitoring.h"
#include "daemon/store/chart.h"
#include "daemon/store/patients.h"
#include "daemon/store/quiet.h"
#include "daemon/store/wards.h"

enum { REPORT_DAYS_USUAL = 7, REPLAYED_MOST = 500000 };

/* Without its beds. */
static bool request_ward(struct request *request, struct ward *ward)
{
    if (!store_ward_load(request->store, request->id, ward))
        return problem_set(&request->problem, PROBLEM_NOT_FOUND, "There is no such ward");
    ward_free(ward);
    return true;
}

static bool choices_get(struct request *request)
{
    struct ward ward;
    if (!request_ward(request, &ward))
        return false;
    struct quiet quiet = store_quiet_load(request->store, ward.name);
    struct json *json = &request->answer;
    json_object(json, NULL);
    json_bool(json, "confirm", quiet.confirm);
    json_integer(json, "rest_min", quiet.rest_min ? quiet.rest_min : REST_MINUTES_USUAL);
    json_bool(json, "suggest", quiet.suggest);
    json_bool(json, "close_watch", quiet.close_watch);
    json_object_end(json);
    return true;
}

static bool choices_patch(struct request *request)
{
    struct ward ward;
    if (!request_ward(request, &ward))
        return false;
    struct fields *fields = &request->fields;
    struct quiet quiet = store_quiet_load(request->store, ward.name);
    int64_t rest;
    fields_bool(fields, "confirm", &quiet.confirm);
    if (fields_integer(fields, "rest_min", REST_MINUTES_USUAL, REST_MINUTES_MAX, &rest))
        quiet.rest_min = (int)rest;
    fields_bool(fields, "suggest", &quiet.suggest);
    fields_bool(fields, "close_watch", &quiet.close_watch);
    if (!fields_finish(fields))
        return false;
    station_quiet_choose(request->station, &request->actor, &ward, &quiet);
    return choices_get(request);
}

static bool close_watch_stop(struct request *request)
{
    request->status = MHD_HTTP_NO_CONTENT;
    return station_close_watch_stop(request->station, &request->actor, request->id,
                                    &request->problem);
}

static bool suggestion_visit(void *search, const struct chart_entry *entry)
{
    return suggestion_search_step(search, entry);
}

static bool limits_suggest(struct store *store, const struct patient *patient, int64_t now,
                           struct limits *limits)
{
    struct suggestion_search search = {.patient = patient, .now = now};
    if (!patient->discharged)
        store_chart_walk(store, patient, now, suggestion_visit, &search);
    return suggestion_make(&search, limits);
}

void quiet_members(struct json *json, struct store *store, const struct patient *patient,
                   int64_t now)
{
    struct quiet quiet = store_quiet_load(store, patient->ward);
    struct close_watch watch =
        quiet.close_watch ? store_close_watch_load(store, patient->id) : (struct close_watch){0};
    json_id_or_null(json, "close_watch", close_watch_interval(&watch, INTERVAL_NEVER));
    json_bool(json, "limits_suggested",
              quiet.suggest && limits_suggest(store, patient, now, &(struct limits){0}));
}

/* Several replays of one chart, side by side. */
struct replays {
    struct replay *each;
    int count;
    int64_t entries;
};

static bool replays_visit(void *context, const struct chart_entry *entry)
{
    struct replays *replays = context;
    for (int i = 0; i < replays->count; i++)
        replay_add(&replays->each[i], entry);
    return ++replays->entries <= REPLAYED_MOST;
}

static void changes_json(struct json *json, const struct limits *before, const struct limits *after)
{
    json_object(json, "limits");
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        if (!memcmp(before->of[vital], after->of[vital], sizeof before->of[vital]))
            continue;
        json_object(json, vital_name(vital));
        for (int limit = 0; limit < LIMIT_COUNT; limit++)
            if (before->of[vital][limit] != after->of[vital][limit])
                json_vital(json, limit_names[limit], vital, after->of[vital][limit]);
        json_object_end(json);
    }
    json_object_end(json);
}

static bool suggestion_get(struct request *request)
{
    struct patient patient;
    if (!request_patient(request, &patient))
        return false;
    int64_t now = request->now.wall;
    struct patient widened = patient;
    limits_suggest(request->store, &patient, now, &widened.limits);
    struct quiet quiet = store_quiet_load(request->store, patient.ward);
    bool offered = quiet.suggest;
    quiet.suggest = false;

    struct replays replays = {.each = memory_new(2 * sizeof *replays.each), .count = 2};
    struct soundings before = {0}, after = {0};
    replay_start(&replays.each[0], &patient, quiet);
    replay_start(&replays.each[1], &widened, quiet);
    store_chart_replay(request->store, &patient, now - DAY_MS, now + 1, replays_visit, &replays);
    replay_finish(&replays.each[0], &before);
    replay_finish(&replays.each[1], &after);
    free(replays.each);

    struct json *json = &request->answer;
    json_object(json, NULL);
    changes_json(json, &patient.limits, &widened.limits);
    json_bool(json, "offered", offered);
    json_time(json, "from", now - DAY_MS);
    json_integer(json, "sounded", before.medium + before.high);
    json_integer(json, "would_sound", after.medium + after.high);
    json_object_end(json);
    return true;
}

static bool report_period_read(struct request *request, struct period *period)
{
    if (!argument_period(request, period))
        return false;
    period->end = MIN(period->end, request->now.wall + 1);
    if (period->start == INT64_MIN)
        period->start = period->end - REPORT_DAYS_USUAL * DAY_MS;
    if (period->start >= period->end)
        return problem_set(&request->problem, PROBLEM_INVALID,
                           "from must be before to, and before now");
    return period->end - period->start <= REPORT_DAYS_MOST * DAY_MS + HOUR_MS ||
           problem_set(&request->problem, PROBLEM_INVALID, "A report covers at most %d days",
                       REPORT_DAYS_MOST);
}

static bool stays_replay(struct request *request, const char *ward, struct alarm_report *report)
{
    struct period period = report->period;
    struct replays replays = {.each = memory_new(REPLAY_CHOICES * sizeof *replays.each),
                              .count = REPLAY_CHOICES};
    struct ids patients = store_patients_during(request->store, ward, period);
    struct patient patient;
    for (size_t i = 0; i < patients.count && replays.entries <= REPLAYED_MOST &&
                       store_patient_load(request->store, patients.at[i], &patient);
         i++) {
        int64_t left = patient.discharged ? MIN(patient.discharged, period.end) : period.end;
        report->bed_time += MAX(0, left - MAX(patient.admitted.wall, period.start));
        for (int choice = 0; choice < REPLAY_CHOICES; choice++)
            replay_start(&replays.each[choice], &patient, replay_choices[choice].quiet);
        store_chart_replay(request->store, &patient, period.start, period.end, replays_visit,
                           &replays);
        for (int choice = 0; choice < REPLAY_CHOICES; choice++)
            replay_finish(&replays.each[choice], &report->replayed[choice]);
    }
    ids_free(&patients);
    free(replays.each);
    return replays.entries <= REPLAYED_MOST ||
           problem_set(&request->problem, PROBLEM_INVALID,
                       "That is more than %d readings: ask for one ward, or a shorter period",
                       REPLAYED_MOST);
}

/* The caller frees the report, even if this fails. */
static bool report_make(struct request *request, const char *ward, struct alarm_report *report)
{
    if (ward && !store_ward_named(request->store, ward))
        return problem_set(&request->problem, PROBLEM_NOT_FOUND, "There is no such ward");
    if (!report_period_read(request, &report->period) || !stays_replay(request, ward, report))
        return false;
    store_report_timelines(request->store, ward, report);
    alarm_report_finish(report);
    return true;
}

static bool report_get(struct request *request)
{
    const char *ward = request_argument(request, "ward");
    struct alarm_report report = {0};
    bool made = report_make(request, ward, &report);
    if (made)
        alarm_report_json(&request->answer, ward, &report);
    alarm_report_free(&report);
    return made;
}

static bool report_export(struct request *request)
{
    struct alarm_report report = {0};
    bool made = report_make(request, request_argument(request, "ward"), &report);
    if (made) {
        alarm_report_csv(&request->answer.text, &report);
        request->content_type = "text/csv; charset=utf-8";
        answer_header(request, "Content-Disposition", "attachment; filename=\"alarm-report.csv\"");
    }
    alarm_report_free(&report);
    return made;
}

const struct route quiet_routes[] = {
    {"GET", API "/wards/{id}/quiet", choices_get, .access = ACCESS_VIEWER},
    {"PATCH", API "/wards/{id}/quiet", choices_patch, .access = ACCESS_ADMIN},
    {"GET", API "/patients/{id}/limits/suggested", suggestion_get, .access = ACCESS_VIEWER},
    {"DELETE", API "/patients/{id}/close-watch", close_watch_stop, .access = ACCESS_NURSE},
    {"GET", API "/alarm-report", report_get, .access = ACCESS_NURSE},
    {"GET", API "/alarm-report.csv", report_export, .access = ACCESS_NURSE},
    {0},
};
