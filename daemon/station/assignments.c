#include "daemon/station/assignments.h"

#include <assert.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/base/text.h"
#include "daemon/station/monitoring.h"
#include "daemon/station/review.h"
#include "daemon/store/assignments.h"
#include "daemon/store/cuffs.h"
#include "proto/civil.h"

/* A start this little ahead is the caller's clock, and means now. */
#define START_AHEAD_MAX (5 * SECOND_MS)

static void assignment_end(struct station *station, const struct actor *actor,
                           struct assignment *assignment, int64_t time)
{
    assignment->end = time > assignment->start ? time : assignment->start;
    store_assignment_save(station->store, assignment);
    station->timing.moved = station->now.steady;
    ids_add(&station->events.patients, assignment->patient);
    station_audit(station, actor, "cuff.taken_off", assignment->patient, "cuff %s",
                  assignment->device);
    station_monitor_release(station, assignment->device, assignment->patient);
    station_monitor_patient(station, assignment->patient);
}

/* Why a reading that `mistaken` filed may not go to `wearer`, who has had the cuff `since`. */
static enum doubt refiling_doubt(const struct reading *reading, const struct assignment *mistaken,
                                 int64_t since, const struct patient *wearer)
{
    /* It is dated before the move, but by a clock that may be slow. */
    if (reading->time < since)
        return DOUBT_UNPROVED_CLOCK;
    struct circumstances known = {.wearing.time = reading->time};
    wearing_consider(
        &known.wearing,
        &(struct assignment){.patient = mistaken->patient, .start = mistaken->start, .end = since});
    return attribution_doubt(reading, &known, wearer);
}

/* The latest that a reading may have been measured. Its cuff may have shown a right clock only just
 * after it came; which says nothing if both were held up, and so may lie far apart. */
static int64_t latest_time(const struct station *station, const struct cuff *cuff,
                           const struct reading *reading, int64_t since)
{
    const struct queue_progress *progress = &station->timing.progress;
    int64_t received = station->now.steady - (station->now.wall - reading->received);
    bool held_up = progress_is_stalled(progress) || received <= progress->stall_end + SECOND_MS;
    bool vouched =
        !held_up && cuff->clock.proved >= since && cuff_was_right_at(cuff, reading->received);
    return reading->time + (vouched ? MIN(reading->late, -cuff->clock.offset) : reading->late);
}

/* What the cuff measured on `wearer` but filed under the patient of `mistaken` goes to the wearer;
 * or to review, where its wristband or a clock leaves that in doubt. Returns whether any went to
 * the wearer. */
static bool readings_refile(struct station *station, const struct actor *actor,
                            const struct assignment *mistaken, int64_t since,
                            const struct patient *wearer)
{
    /* All that is stored precedes a move that is made now, whatever its date. */
    if (since >= station->now.wall)
        return false;
    bool any = false;
    int64_t by_old_clock = timing_last_by_old_clock(&station->timing, station->store, station->now);
    const struct clock_steps *steps = &station->timing.steps;
    int64_t forward = by_old_clock ? steps->skew - steps->least_skew : 0;
    struct ids filed = store_readings_filed_since(station->store, mistaken, since - forward);
    struct signature signature = signature_make(actor, station->now.wall, "The cuff was moved");
    struct reading reading;
    struct cuff cuff;
    store_cuff_load(station->store, mistaken->device, &cuff);
    for (size_t i = 0; i < filed.count && store_reading_load(station->store, filed.at[i], &reading);
         i++) {
        bool is_old = reading.id <= by_old_clock;
        int64_t latest = is_old ? reading.time + reading.late + forward
                                : latest_time(station, &cuff, &reading, since);
        bool before = reading.time < since && (*reading.mrn || latest <= since);
        if (before || reading.time >= mistaken->end)
            continue;
        enum doubt doubt =
            is_old ? DOUBT_STATION_CLOCK : refiling_doubt(&reading, mistaken, since, wearer);
        any |= !doubt;
        station_reading_file(station, &reading, doubt ? 0 : wearer->id, doubt);
        station_reading_correct(station, &reading, CORRECTION_REFILED, mistaken->patient,
                                &signature);
    }
    ids_free(&filed);
    return any;
}

/* Makes way for `assignment`: the patient's own that reach into it join it, and another's is cut.
 */
static bool assignments_make_way(struct station *station, const struct actor *actor,
                                 struct assignment *assignment, const struct patient *patient,
                                 bool move, struct problem *problem)
{
    struct assignment other;
    while (
        store_assignment_reaching(station->store, assignment->device, assignment->start, &other)) {
        /* After the clock went back, an overlap may hide a spell in which it was off. */
        bool may_be_apart = other.end != STILL_WORN && other.start <= assignment->start &&
                            steps_blur(&station->timing.steps, station->now);
        if (other.patient == patient->id && may_be_apart) {
            other.end = assignment->start;
            store_assignment_save(station->store, &other);
            continue;
        }
        if (other.patient == patient->id) {
            assignment->start = other.start < assignment->start ? other.start : assignment->start;
            store_assignment_delete(station->store, other.id);
            continue;
        }
        if (!move)
            return problem_about(problem, PROBLEM_CONFLICT, other.patient,
                                 "%s cuff %s; send \"move\":true to move it",
                                 other.end == STILL_WORN ? "wears" : "then wore", other.device);
        if (other.start > assignment->start)
            return problem_about(problem, PROBLEM_CONFLICT, other.patient,
                                 "was given cuff %s later than that: from must not be before %s",
                                 other.device,
                                 rfc3339_format((char[RFC3339_SIZE]){0}, other.start));
        if (readings_refile(station, actor, &other, assignment->start, patient) &&
            !assignment->user)
            assignment->user = other.user;
        assignment_end(station, actor, &other, assignment->start);
    }
    return true;
}

bool station_cuff_assign(struct station *station, const struct actor *actor,
                         struct assignment *assignment, bool move, struct problem *problem)
{
    struct patient patient;
    if (!station_patient_admitted(station, assignment->patient, &patient, problem))
        return false;
    if (!device_name_valid(assignment->device, strlen(assignment->device)))
        return problem_set(problem, PROBLEM_INVALID, "device must be " DEVICE_NAME_RULE);
    if (assignment->start > station->now.wall + START_AHEAD_MAX)
        return problem_set(problem, PROBLEM_INVALID, "from must not be in the future");
    if (assignment->start > station->now.wall)
        assignment->start = station->now.wall;
    struct cuff cuff;
    store_cuff_load(station->store, assignment->device, &cuff);
    if (!cuff_may_be_worn(&cuff, patient.profile))
        return problem_about(problem, PROBLEM_CONFLICT, patient.id,
                             "cannot wear cuff %s: its category is %s, and their profile is %s",
                             cuff.device, cuff_category_names[cuff.category],
                             profile_names[patient.profile]);
    assignment->user = store_assignment_last_user(station->store, assignment);
    if (!assignments_make_way(station, actor, assignment, &patient, move, problem))
        return false;

    cuff_doubt_schedule(&cuff);
    store_cuff_save(station->store, &cuff);
    assert(assignment->start <= station->now.wall);
    assignment->id = 0;
    assignment->end = STILL_WORN;
    store_assignment_save(station->store, assignment);
    station->timing.moved = station->now.steady;
    ids_add(&station->events.patients, patient.id);
    station_audit(station, actor, "cuff.assigned", patient.id, "cuff %s from %s", cuff.device,
                  rfc3339_format((char[RFC3339_SIZE]){0}, assignment->start));
    station_unassigned_reconsider(station, cuff.device, &patient);
    station_monitor_release(station, cuff.device, 0);
    station_monitor_patient(station, patient.id);
    return true;
}

bool station_cuff_take_off(struct station *station, const struct actor *actor, int64_t patient,
                           const char *device, struct problem *problem)
{
    struct assignment worn;
    if (!store_assignment_of_cuff(station->store, device, &worn) || worn.patient != patient)
        return problem_about(problem, PROBLEM_NOT_FOUND, patient, "does not wear that cuff");
    assignment_end(station, actor, &worn, station->now.wall);
    station_monitor_cuff(station, device);
    return true;
}

void station_cuffs_take_off(struct station *station, const struct actor *actor, int64_t patient)
{
    struct assignment worn;
    while (store_assignment_of_patient(station->store, patient, &worn)) {
        assignment_end(station, actor, &worn, station->now.wall);
        station_monitor_cuff(station, worn.device);
    }
}
