#include "daemon/station/patients.h"

#include <assert.h>
#include <stdio.h>

#include "daemon/base/fold.h"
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
#include "daemon/store/wards.h"

/* Spells the ward and bed as their records do, and makes those that there are not. */
static void place_record(struct station *station, const struct actor *actor,
                         struct patient *patient)
{
    struct store *store = station->store;
    struct ward ward;
    if (!store_ward_load(store, store_ward_named(store, patient->ward), &ward) &&
        !fold_keys_equal(patient->ward, "")) {
        TEXT_COPY(ward.name, patient->ward);
        store_ward_save(store, &ward);
        station_audit(station, actor, "ward.added", 0, "%s", ward.name);
        station->events.wards = true;
    }
    TEXT_COPY(patient->ward, ward.name);
    if (patient->profile == PROFILE_OF_WARD)
        patient->profile = ward.profile;
    const char *bed = ward_bed_find(&ward, patient->bed);
    if (bed) {
        TEXT_COPY(patient->bed, bed);
    } else if (ward.id && *patient->bed) {
        store_bed_add(store, ward.id, patient->bed);
        station->events.wards = true;
    }
    ward_free(&ward);
}

static bool bed_is_free(struct store *store, const struct patient *patient, struct problem *problem)
{
    int64_t other = store_bed_holder(store, patient);
    return !other || problem_about(problem, PROBLEM_CONFLICT, other, "is already in that bed");
}

static bool mrn_is_free(struct store *store, const struct patient *patient, struct problem *problem)
{
    int64_t other = store_patient_with_mrn(store, patient->mrn);
    return !other || other == patient->id ||
           problem_about(problem, PROBLEM_CONFLICT, other, "already has that record number (mrn)");
}

/* `before` is given where their name or bed may have been another. */
static void patient_save(struct station *station, const struct patient *before,
                         struct patient *patient)
{
    struct ids *changed = &station->events.patients;
    store_patient_save(station->store, patient);
    ids_add(changed, patient->id);
    if (before)
        store_cautions_renew(station->store, before, changed);
    store_cautions_renew(station->store, patient, changed);
}

static void move_follow(struct station *station, const struct patient *before,
                        const struct patient *patient)
{
    if (!text_equal(patient->ward, before->ward))
        ids_add(&station->events.moved, patient->id);
    station_alarms_follow_patient(station, patient);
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
        return problem_about(problem, PROBLEM_CONFLICT, before.id, "had that record number, and %s",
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
        !bed_is_free(station->store, patient, problem) ||
        !mrn_is_free(station->store, patient, problem))
        return false;
    place_record(station, actor, patient);
    patient->admitted = station->now;
    patient->limits = station->settings->profiles[patient->profile];
    patient_save(station, NULL, patient);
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
    if (!limits_check(&patient->limits, problem) ||
        (moves && !bed_is_free(station->store, patient, problem)) ||
        !mrn_is_free(station->store, patient, problem))
        return false;
    if (moves)
        place_record(station, actor, patient);
    particulars_audit(station, actor, &before, patient);
    bool new_limits = limits_audit(station, actor, &before, patient);
    if (new_limits)
        patient->rejudged_through = store_reading_last_id(station->store);
    if (!text_equal(patient->mrn, before.mrn)) {
        struct signature signature = signature_make(actor, station->now.wall, "");
        store_readings_renumber(station->store, patient->id, &signature);
    }
    patient_save(station, &before, patient);

    if (moves)
        move_follow(station, &before, patient);
    if (new_limits || !text_equal(patient->born, before.born))
        station_chart_recheck(station, patient);
    station_monitor_patient(station, patient->id);
    return true;
}

void station_patient_place(struct station *station, const struct actor *actor,
                           const struct patient *before, const char *ward, const char *bed)
{
    struct patient patient = *before;
    TEXT_COPY(patient.ward, ward);
    TEXT_COPY(patient.bed, bed);
    particulars_audit(station, actor, before, &patient);
    patient_save(station, before, &patient);
    move_follow(station, before, &patient);
    station_monitor_patient(station, patient.id);
}

void station_patient_discharge(struct station *station, const struct actor *actor,
                               struct patient *patient)
{
    assert(!patient->discharged);
    patient->discharged = station->now.wall;
    patient_save(station, NULL, patient);
    station_alarms_follow_patient(station, patient);
    station_pause_end(station, actor, patient->id);
    station_cuffs_take_off(station, actor, patient->id);
    store_monitoring_forget(station->store, patient->id);
    station_audit(station, actor, "patient.discharged", patient->id, "ward %s, bed %s",
                  patient->ward, patient->bed);
}
