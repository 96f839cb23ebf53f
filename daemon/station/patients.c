#include "daemon/station/patients.h"

#include <assert.h>
#include <stdio.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/station/alarms.h"
#include "daemon/station/assignments.h"
#include "daemon/station/chart.h"
#include "daemon/station/monitoring.h"
#include "daemon/store/chart.h"
#include "daemon/store/monitoring.h"
#include "daemon/store/patients.h"
#include "daemon/store/readings.h"

static bool bed_take(struct station *station, struct patient *patient, struct problem *problem)
{
    store_ward_respell(station->store, patient);
    int64_t other = store_bed_holder(station->store, patient);
    return !other ||
           problem_set(problem, PROBLEM_CONFLICT, "Patient %ld is in that ward and bed", other);
}

static bool patient_save(struct station *station, struct patient *patient, struct problem *problem)
{
    int64_t other = store_patient_with_mrn(station->store, patient->mrn);
    if (other && other != patient->id)
        return problem_set(problem, PROBLEM_CONFLICT, "Patient %ld has that mrn", other);
    store_patient_save(station->store, patient);
    ids_add(&station->events.patients, patient->id);
    return true;
}

static const char *number_or(char text[16], int value, int steps, const char *otherwise)
{
    snprintf(text, 16, "%g", (double)value / steps);
    return value > 0 ? text : otherwise;
}

/* Returns whether any limit differs. */
static bool limits_audit(struct station *station, const struct actor *actor,
                         const struct patient *before, const struct patient *after)
{
    bool changed = false;
    for (int cell = 0; cell < VITAL_COUNT * LIMIT_COUNT; cell++) {
        int vital = cell / LIMIT_COUNT, limit = cell % LIMIT_COUNT, steps = vital_steps(vital);
        int from = before->limits.of[vital][limit], to = after->limits.of[vital][limit];
        if (from == to)
            continue;
        changed = true;
        station_audit(station, actor, "limit.changed", after->id, "%s.%s from %s to %s",
                      vital_name(vital), limit_names[limit],
                      number_or((char[16]){0}, from, steps, "off"),
                      number_or((char[16]){0}, to, steps, "off"));
    }
    return changed;
}

static const char *interval_text(char text[16], int interval)
{
    return number_or(text, interval, 1, interval == INTERVAL_NEVER ? "never" : "default");
}

static void particulars_audit(struct station *station, const struct actor *actor,
                              const struct patient *before, const struct patient *after)
{
    char from[16], to[16];
    const char *const changes[][3] = {
        {"name", before->name, after->name},
        {"mrn", before->mrn, after->mrn},
        {"born", before->born, after->born},
        {"ward", before->ward, after->ward},
        {"bed", before->bed, after->bed},
        {"profile", profile_names[before->profile], profile_names[after->profile]},
        {"interval_min", interval_text(from, before->interval_min),
         interval_text(to, after->interval_min)},
    };
    for (size_t i = 0; i < COUNT_OF(changes); i++)
        if (!text_equal(changes[i][1], changes[i][2]))
            station_audit(station, actor, "patient.changed", after->id, "%s from \"%s\" to \"%s\"",
                          changes[i][0], changes[i][1], changes[i][2]);
}

static bool readmission_prepare(struct station *station, const struct actor *actor,
                                struct patient *patient, bool confirmed, struct problem *problem)
{
    struct patient before;
    int64_t known = store_patient_with_mrn(station->store, patient->mrn);
    if (!store_patient_load(station->store, known, &before) || !before.discharged)
        return true;
    /* A mistyped record number must not hand one person another's history. */
    const char *obstacle = readmission_obstacle(patient, &before, confirmed);
    if (obstacle)
        return problem_set(problem, PROBLEM_CONFLICT, "That mrn is of patient %ld, %s", before.id,
                           obstacle);
    if (!*patient->born)
        TEXT_COPY(patient->born, before.born);
    patient->id = before.id;
    patient->stay_start = before.discharged;
    store_newest_forget(station->store, patient->id);
    if (!text_equal(patient->name, before.name))
        station_audit(station, actor, "patient.changed", patient->id, "name from \"%s\" to \"%s\"",
                      before.name, patient->name);
    return true;
}

bool station_patient_admit(struct station *station, const struct actor *actor,
                           struct patient *patient, bool confirmed, struct problem *problem)
{
    if (!readmission_prepare(station, actor, patient, confirmed, problem) ||
        !bed_take(station, patient, problem))
        return false;
    patient->admitted = station->now;
    patient->limits = station->settings->profiles[patient->profile];
    if (!patient_save(station, patient, problem))
        return false;
    station_audit(station, actor, "patient.admitted", patient->id, "ward %s, bed %s, profile %s",
                  patient->ward, patient->bed, profile_names[patient->profile]);
    station_monitor_patient(station, patient->id);
    return true;
}

bool station_patient_update(struct station *station, const struct actor *actor,
                            struct patient *patient, struct problem *problem)
{
    struct patient before;
    if (!station_patient_admitted(station, patient->id, &before, problem))
        return false;
    if (patient->profile != before.profile)
        patient->limits = station->settings->profiles[patient->profile];
    bool moves = !text_equal(patient->ward, before.ward) || !text_equal(patient->bed, before.bed);
    if (!limits_check(&patient->limits, problem) || (moves && !bed_take(station, patient, problem)))
        return false;
    particulars_audit(station, actor, &before, patient);
    bool new_limits = limits_audit(station, actor, &before, patient);
    if (new_limits)
        patient->rejudged_through = store_reading_last_id(station->store);
    if (!text_equal(patient->mrn, before.mrn)) {
        struct signature signature = signature_make(actor, station->now.wall, "");
        store_readings_renumber(station->store, patient->id, &signature);
    }
    if (!patient_save(station, patient, problem))
        return false;

    if (!text_equal(patient->ward, before.ward))
        ids_add(&station->events.moved, patient->id);
    if (moves)
        station_alarms_follow_patient(station, patient);
    if (new_limits || !text_equal(patient->born, before.born))
        station_chart_recheck(station, patient);
    station_monitor_patient(station, patient->id);
    return true;
}

void station_patient_discharge(struct station *station, const struct actor *actor,
                               struct patient *patient)
{
    assert(!patient->discharged);
    patient->discharged = station->now.wall;
    store_patient_save(station->store, patient);
    station_alarms_follow_patient(station, patient);
    station_pause_end(station, actor, patient->id);
    station_cuffs_take_off(station, actor, patient->id);
    store_monitoring_forget(station->store, patient->id);
    station_audit(station, actor, "patient.discharged", patient->id, "ward %s, bed %s",
                  patient->ward, patient->bed);
    ids_add(&station->events.patients, patient->id);
}
