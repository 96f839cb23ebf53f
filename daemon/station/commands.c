#include "daemon/station/commands.h"

#include <stdio.h>

#include "daemon/base/text.h"
#include "daemon/formats/json_writer.h"
#include "daemon/store/assignments.h"
#include "daemon/store/cuffs.h"
#include "daemon/store/monitoring.h"
#include "daemon/store/patients.h"

#define COMMAND_LIFE (30 * SECOND_MS)
#define FRESH_FOR (2 * MINUTE_MS)

/* Longer than a command's life and the longest inflation together: whatever comes sooner after a
 * repeat may be that repeat. */
#define REPEAT_LASTS (5 * MINUTE_MS)

enum { REPEATS_AN_HOUR = 4 };

static const char *const command_names[] = {"measure", "stop", "schedule"};

static void command_send(struct station *station, struct command *command)
{
    int64_t now = station->now.wall;
    snprintf(command->id, sizeof command->id, "%lx-%x", now, ++station->commands_sent);
    struct json json = {0};
    json_object(&json, NULL);
    json_text(&json, "id", command->id);
    json_text(&json, "do", command_names[command->kind]);
    if (command->kind == COMMAND_SCHEDULE)
        json_integer(&json, "interval_min", command->interval_min);
    json_time(&json, "expires", now + COMMAND_LIFE);
    json_time(&json, "now", now);
    json_object_end(&json);
    batch_add_for_cuff(&station->events, command->device, "command", true, json.text);
}

static int64_t wearer_of(struct station *station, const char *device)
{
    struct assignment worn;
    return store_assignment_of_cuff(station->store, device, &worn) ? worn.patient : 0;
}

static bool start_check(struct station *station, const struct cuff *cuff, int64_t wearer,
                        struct problem *problem)
{
    struct patient patient;
    if (!store_patient_load(station->store, wearer, &patient))
        return true;
    if (!cuff_may_be_started(cuff, patient.profile))
        return problem_set(problem, PROBLEM_CONFLICT,
                           "Cuff %s is not started: its category is %s, and the patient's profile "
                           "is %s",
                           cuff->device,
                           cuff->has_category ? cuff_category_names[cuff->category] : "unknown",
                           profile_names[patient.profile]);
    struct monitoring monitoring;
    store_monitoring_load(station->store, wearer, &monitoring);
    return !monitoring.away_until.wall ||
           problem_set(problem, PROBLEM_CONFLICT, "Cuff %s is not started: its patient is away",
                       cuff->device);
}

bool station_command(struct station *station, const struct actor *actor, struct command *command,
                     struct problem *problem)
{
    struct cuff cuff;
    store_cuff_load(station->store, command->device, &cuff);
    if (!cuff.id)
        return problem_set(problem, PROBLEM_NOT_FOUND, "There is no such cuff");
    int64_t wearer = wearer_of(station, cuff.device);
    if (command->kind == COMMAND_MEASURE && !start_check(station, &cuff, wearer, problem))
        return false;
    if (*station->broker_fault)
        return problem_set(problem, PROBLEM_UNAVAILABLE, "No link to the broker: %s",
                           station->broker_fault);
    command_send(station, command);
    if (command->kind == COMMAND_STOP)
        store_repeats_cancel(station->store, cuff.device);
    station_audit(station, actor, "cuff.commanded", wearer, "cuff %s, %s", cuff.device,
                  command_names[command->kind]);
    return true;
}

void station_schedule(struct station *station, struct cuff *cuff, int interval_min)
{
    if (cuff->scheduled == interval_min)
        return;
    struct command command = {.kind = COMMAND_SCHEDULE, .interval_min = interval_min};
    TEXT_COPY(command.device, cuff->device);
    command_send(station, &command);
    cuff->scheduled = *station->broker_fault ? SCHEDULE_IN_DOUBT : interval_min;
    store_cuff_save(station->store, cuff);
}

static bool repeat_is_allowed(struct station *station, const struct repeat *repeat)
{
    struct monitoring monitoring;
    struct cuff cuff;
    store_monitoring_load(station->store, repeat->patient, &monitoring);
    store_cuff_load(station->store, repeat->device, &cuff);
    return monitoring.repeat && wearer_of(station, repeat->device) == repeat->patient &&
           start_check(station, &cuff, repeat->patient, &(struct problem){0});
}

void station_repeat_consider(struct station *station, const struct reading *reading,
                             unsigned events)
{
    bool doubtful = reading->verdict != VERDICT_ACCEPTED || events & EVENT_BIT(ALARM_RAISED);
    bool of_pressure = reading->failed || reading_vitals(reading) & VITALS_PRESSURE;
    if (!doubtful || !of_pressure || station->now.wall - reading->time > FRESH_FOR)
        return;
    struct repeat repeat = {.patient = reading->patient};
    TEXT_COPY(repeat.device, reading->device);
    int64_t now = station->now.steady, due = now + station->settings->monitoring.repeat_after;
    if (!store_repeats_since(station->store, repeat.patient, now - REPEAT_LASTS) &&
        store_repeats_since(station->store, repeat.patient, due - HOUR_MS) < REPEATS_AN_HOUR &&
        repeat_is_allowed(station, &repeat))
        store_repeat_add(station->store, &repeat, due);
}

void station_repeats_tick(struct station *station)
{
    struct repeat repeat;
    while (store_repeat_take(station->store, station->now.steady, &repeat)) {
        struct command command = {.kind = COMMAND_MEASURE};
        TEXT_COPY(command.device, repeat.device);
        if (repeat_is_allowed(station, &repeat))
            station_command(station, &(struct actor){.name = "station"}, &command,
                            &(struct problem){0});
    }
}
