#include "daemon/station/readings.h"

#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/base/text.h"
#include "daemon/formats/cuffs.h"
#include "daemon/formats/readings.h"
#include "daemon/station/chart.h"
#include "daemon/station/commands.h"
#include "daemon/station/cuffs.h"
#include "daemon/station/news2.h"
#include "daemon/station/review.h"
#include "daemon/store/assignments.h"
#include "daemon/store/cuffs.h"
#include "daemon/store/news2.h"
#include "daemon/store/patients.h"
#include "daemon/store/readings.h"
#include "daemon/ward/causes.h"
#include "daemon/ward/readings.h"
#include "proto/gatt.h"

/* What the readings of one message share. */
struct intake {
    struct station *station;
    const struct arrival *arrival;
    struct cuff cuff;
    struct patient patient; /* the last one looked up; its id is 0 at first */
    struct receipt receipt;
    int taken;
};

static void intake_start(struct intake *intake, struct station *station,
                         const struct arrival *arrival)
{
    *intake = (struct intake){.station = station, .arrival = arrival};
    store_cuff_load(station->store, arrival->device, &intake->cuff);
}

static void intake_finish(struct intake *intake)
{
    struct station *station = intake->station;
    if (!intake->arrival->retained)
        station_cuff_heard(station, &intake->cuff);
    if (!intake->receipt.wanted)
        return;
    receipt_finish(&intake->receipt, station->now.wall);
    batch_add_for_cuff(&station->events, intake->cuff.device, "receipt", false,
                       intake->receipt.json.text);
}

/* Whether the cuff changed wearer in the stall through which the reading may have waited. */
static bool held_across_move(const struct intake *intake, const struct reading *reading)
{
    const struct station *station = intake->station;
    const struct queue_progress *progress = &station->timing.progress;
    int64_t since_end = progress->stall_end ? station->now.steady - progress->stall_end : 0;
    int64_t blur = steps_blur(&station->timing.steps, station->now);
    int64_t until = MIN(reading->time, station->now.wall - since_end) + blur;
    int64_t from = reading->time - (station->now.steady - progress->stall_start) - blur;
    int64_t change = store_wearing(station->store, &intake->cuff, until).previous_change;
    return change && change > from;
}

/* Whether a cuff whose clock is wrong may have kept the reading since an earlier wearer: it queues
 * its readings, or it has sent just this one before, and is going through its memory again. */
static bool kept_across_move(const struct intake *intake, const struct reading *reading,
                             const struct sent_reading *sent)
{
    const struct station *station = intake->station;
    struct moment now = station->now;
    if (reading->clock != READING_CLOCK_WRONG ||
        cuff_is_prompt(&intake->cuff, sent_instant(sent, now.wall), station->timing.steps.last,
                       now))
        return false;
    struct reading_identity identity = reading_identify(sent, now.wall);
    int64_t since = cuff_is_stuck_at(&intake->cuff, &identity)
                        ? 0
                        : store_reading_first_received(station->store, reading, &identity);
    if (!since && sent->receipt && !sent->age)
        since = now.wall - DAY_MS;
    if (!since)
        return false;
    struct ids wearers = store_wearers_since(station->store, reading->device, since - sent->age);
    bool several = wearers.count > 1;
    ids_free(&wearers);
    return several;
}

static bool patient_look_up(struct intake *intake, int64_t id)
{
    return id && (id == intake->patient.id ||
                  store_patient_load(intake->station->store, id, &intake->patient));
}

static void reading_attribute(struct intake *intake, struct reading *reading,
                              const struct sent_reading *sent)
{
    struct station *station = intake->station;
    struct store *store = station->store;
    const struct queue_progress *progress = &station->timing.progress;
    bool waited = reading_may_have_waited(reading, &intake->cuff, progress, station->now);
    struct circumstances known = {.wearing = store_wearing(store, &intake->cuff, reading->time),
                                  .clock_proved = intake->cuff.clock.proved,
                                  .held_across_move = waited && held_across_move(intake, reading),
                                  .kept_across_move = kept_across_move(intake, reading, sent),
                                  .user = sent->user};
    int64_t id = known.wearing.wearer;
    if (!id && *reading->mrn)
        id = store_patient_with_mrn(store, reading->mrn);
    enum doubt doubt =
        attribution_doubt(reading, &known, patient_look_up(intake, id) ? &intake->patient : NULL);
    if (waited)
        reading->early += station->now.steady - progress->stall_start;
    if (!doubt && sent->user && known.wearing.wearer && !known.wearing.user)
        store_assignment_user_set(store, known.wearing.assignment, sent->user);
    station_reading_file(station, reading, doubt ? 0 : id, doubt);
    /* Few readings need the mark, and each that has it costs a row of an index. */
    reading->unproved &= doubt || concerns_raised_by(reading) ||
                         limits_worst(&intake->patient.limits, reading->values);
}

/* It has no value to misfile, and what it tells is that the present wearer is not being heard. */
static void unreadable_attribute(struct intake *intake, struct reading *reading)
{
    struct assignment worn;
    bool is_worn = store_assignment_of_cuff(intake->station->store, reading->device, &worn) &&
                   patient_look_up(intake, worn.patient);
    reading->unreadable = true;
    reading->time = MAX(reading->received, is_worn ? intake->patient.stay_start : 0);
    station_reading_file(intake->station, reading, is_worn ? worn.patient : 0, DOUBT_NONE);
}

static bool reading_is_repeat(struct intake *intake, const struct reading *reading,
                              struct reading_identity identity)
{
    struct station *station = intake->station;
    /* A time that is ahead only since the station's clock was set back still tells. */
    int64_t ahead = identity.sent_time - station->now.wall;
    bool wrong = reading->clock == READING_CLOCK_WRONG &&
                 (ahead < 0 || ahead > steps_blur(&station->timing.steps, station->now));
    bool time_tells =
        intake->arrival->retained || (!wrong && !cuff_is_stuck_at(&intake->cuff, &identity));
    if (!time_tells && !*reading->sent_id)
        return cuff_repeats_last(&intake->cuff, &identity, station->now);
    if (!time_tells && !identity.any_time)
        identity.since = station->now.wall - DAY_MS;
    return store_reading_first_received(station->store, reading, &identity) != 0;
}

/* Learns what a new reading shows of its cuff's clock, and how far its own time can be trusted. */
static void reading_time_weigh(struct intake *intake, struct reading *reading,
                               const struct sent_reading *sent,
                               const struct reading_identity *identity)
{
    struct cuff *cuff = &intake->cuff;
    struct moment now = intake->station->now;
    int64_t instant = sent_instant(sent, now.wall);
    int64_t blur = reading_step_blur(reading, instant, cuff, &intake->station->timing.steps, now);
    bool live = !intake->arrival->retained, wrong = reading->clock == READING_CLOCK_WRONG;
    if (live && reading->clock == READING_CLOCK_SENDER &&
        cuff_has_stopped_at(cuff, identity, now)) {
        cuff_note_wrong_clock(cuff);
        reading->clock = READING_CLOCK_WRONG;
        reading->early = now.wall - reading->time;
        reading->time = now.wall;
    } else if (live && reading->clock != READING_CLOCK_ARRIVAL) {
        cuff_note_time(cuff, instant, now);
    } else if (wrong) {
        /* The broker may have kept it for any length of time. */
        reading->early = reading->time;
    }
    if (reading->clock == READING_CLOCK_SENDER)
        cuff_bound_time(cuff, instant, intake->station->timing.steps.last, now, reading);
    reading->early += blur;
    reading->late = MIN(reading->late + blur, now.wall - reading->time);
}

static void reading_keep(struct intake *intake, struct reading *reading,
                         const struct reading_identity *identity, struct span payload)
{
    struct station *station = intake->station;
    store_reading_add(station->store, reading, identity);
    if (reading->verdict == VERDICT_REJECTED)
        store_payload_add(station->store, reading->id, payload.start, payload.size);
    if (reading->patient)
        station_repeat_consider(station, reading,
                                station_chart_add(station, &intake->patient, reading));
    else if (reading->review == REVIEW_UNASSIGNED)
        station_unassigned_follow(station, reading->device, reading);
}

/* One that names no vital may hold its values under names that we do not know. */
static bool sent_is_unreadable(const struct sent_reading *sent)
{
    return *sent->fault || !(sent->given || sent->spoilt || sent->blank || *sent->error);
}

static int64_t intake_take(struct intake *intake, const struct sent_reading *sent,
                           struct span payload)
{
    struct station *station = intake->station;
    struct reading_identity identity = reading_identify(sent, station->now.wall);
    if (intake->arrival->retained && !identity.timed)
        return 0;
    receipt_add(&intake->receipt, sent);
    struct reading reading = {.source = SOURCE_CUFF};
    TEXT_COPY(reading.device, intake->cuff.device);
    reading_validate(&reading, sent);
    reading_date(&reading, sent, station->now.wall);
    bool repeat = reading_is_repeat(intake, &reading, identity);
    if (!intake->arrival->retained)
        cuff_note_reading(&intake->cuff, &identity, repeat ? 0 : reading_vitals(&reading),
                          intake->taken++ > 0, station->now);
    if (repeat)
        return 0;

    reading_time_weigh(intake, &reading, sent, &identity);
    if (sent_is_unreadable(sent))
        unreadable_attribute(intake, &reading);
    else
        reading_attribute(intake, &reading, sent);
    station->events.readings++;
    reading_keep(intake, &reading, &identity, payload);
    return reading.id;
}

void station_take_message(struct station *station, const struct arrival *arrival)
{
    struct span readings[MESSAGE_READINGS_MAX];
    struct problem problem = {0};
    size_t count = readings_split(arrival->payload, readings, &problem);
    if (!count) {
        station_take_rubbish(station, arrival, problem.detail);
        return;
    }
    struct intake intake;
    intake_start(&intake, station, arrival);
    /* What cannot be read goes last, so that its neighbours do not end the alarm that it raises. */
    size_t unreadable = 0;
    struct sent_reading sent;
    for (size_t i = 0; i < count; i++) {
        reading_decode(readings[i], &sent);
        if (*sent.fault)
            readings[unreadable++] = readings[i];
        else
            intake_take(&intake, &sent, readings[i]);
    }
    for (size_t i = 0; i < unreadable; i++) {
        reading_decode(readings[i], &sent);
        intake_take(&intake, &sent, readings[i]);
    }
    intake_finish(&intake);
}

int64_t station_take_reading(struct station *station, const struct arrival *arrival,
                             const struct sent_reading *sent)
{
    struct intake intake;
    intake_start(&intake, station, arrival);
    int64_t id = intake_take(&intake, sent, arrival->payload);
    intake_finish(&intake);
    return id;
}

void station_take_rubbish(struct station *station, const struct arrival *arrival, const char *why)
{
    /* It would be kept anew at each reconnection. */
    if (arrival->retained)
        return;
    struct sent_reading sent = {0};
    sent_reading_fail(&sent, "%s", why);
    struct reading reading = {.source = SOURCE_CUFF};
    TEXT_COPY(reading.device, arrival->device);
    reading_validate(&reading, &sent);
    reading_date(&reading, &sent, station->now.wall);
    struct intake intake = {.station = station, .arrival = arrival};
    unreadable_attribute(&intake, &reading);
    reading_keep(&intake, &reading, NULL, arrival->payload);
}

static bool entry_check(const struct reading *reading, const struct patient *patient,
                        struct problem *problem)
{
    if (reading->verdict == VERDICT_REJECTED || reading->dropped)
        return problem_set(problem, PROBLEM_INVALID, "Nothing was stored. %.*s",
                           (int)strcspn(reading->reasons, "\n"), reading->reasons);
    if (reading->clock == READING_CLOCK_WRONG)
        return problem_set(problem, PROBLEM_INVALID,
                           "time must be a time such as 2026-03-01T08:15:00Z, from 2020 to now");
    if (reading->time < patient->stay_start)
        return problem_set(problem, PROBLEM_INVALID, "time is before the patient's last discharge");
    if (*reading->mrn && !text_equal(reading->mrn, patient->mrn))
        return problem_set(problem, PROBLEM_CONFLICT, "mrn is not this patient's");
    return true;
}

static bool sent_is_observed_only(const struct sent_reading *sent)
{
    bool observed = false;
    for (int kind = 0; kind < OBSERVATION_COUNT; kind++)
        observed |= sent->observed[kind] != 0;
    return observed && !sent->given && !*sent->fault && !*sent->error;
}

bool station_enter_reading(struct station *station, const struct actor *actor, int64_t patient_id,
                           const struct sent_reading *sent, struct reading *reading,
                           struct problem *problem)
{
    struct patient patient;
    if (!station_patient_admitted(station, patient_id, &patient, problem))
        return false;
    *reading = (struct reading){.source = SOURCE_NURSE, .patient = patient.id};
    bool observed_only = sent_is_observed_only(sent);
    if (observed_only)
        TEXT_COPY(reading->mrn, sent->mrn);
    else
        reading_validate(reading, sent);
    reading_date(reading, sent, station->now.wall);
    if (!entry_check(reading, &patient, problem))
        return false;
    if (observed_only) {
        store_observations_add(station->store, reading, sent->observed);
        station_audit(station, actor, "observations.entered", patient.id, "without values");
        ids_add(&station->events.patients, patient.id);
        station_news2_judge(station, &patient, reading);
        return true;
    }
    store_reading_add(station->store, reading, NULL);
    store_observations_add(station->store, reading, sent->observed);
    station_audit(station, actor, "reading.entered", patient.id, "reading %ld", reading->id);
    station_chart_add(station, &patient, reading);
    return true;
}

void station_take_status(struct station *station, const struct arrival *arrival)
{
    /* An empty message only clears the retained one. */
    if (!arrival->payload.size)
        return;
    struct cuff_status status;
    struct problem problem = {0};
    if (!status_decode(arrival->payload, station->now.wall, &status, &problem)) {
        struct problem why = {0};
        problem_set(&why, problem.kind, "This status is of no use. %s", problem.detail);
        station_take_rubbish(station, arrival, why.detail);
        return;
    }
    station_cuff_status(station, arrival->device, &status, arrival->retained);
}

/* A clock that was never set is a wrong clock, which still tells one reading from the next. */
static void time_take(struct sent_reading *sent, const struct civil *time)
{
    if (civil_valid(time)) {
        sent->time_kind = SENT_TIME_LOCAL;
        sent->time = civil_to_instant(time);
        return;
    }
    sent->time_kind = SENT_TIME_UNREADABLE;
    /* All zeros never tick, and would make a repeat of every equal pressure. */
    if (time->hour || time->minute || time->second)
        snprintf(sent->unreadable_time, sizeof sent->unreadable_time, "%d-%d-%d %d:%d:%d",
                 time->year, time->month, time->day, time->hour, time->minute, time->second);
}

void station_take_gatt(struct station *station, const struct arrival *arrival)
{
    struct gatt_measurement measured;
    const char *fault =
        gatt_decode((const uint8_t *)arrival->payload.start, arrival->payload.size, &measured);
    if (fault) {
        station_take_rubbish(station, arrival, fault);
        return;
    }
    struct sent_reading sent = {.given = VITALS_PRESSURE | VITAL_BIT(VITAL_PULSE),
                                .values = {[VITAL_SYS] = measured.sys,
                                           [VITAL_DIA] = measured.dia,
                                           [VITAL_MAP] = measured.map,
                                           [VITAL_PULSE] = measured.pulse},
                                .kilopascals = measured.kilopascals,
                                .flags = measured.flags,
                                .user = measured.user};
    sent.spoilt = (measured.pulse_lost ? VITAL_BIT(VITAL_PULSE) : 0) |
                  (measured.flags_lost ? SPOILT_FLAGS : 0);
    if (measured.user_lost)
        sent_reading_disown(&sent, "the cuff's user was cut off");
    if (measured.has_time)
        time_take(&sent, &measured.time);
    station_take_reading(station, arrival, &sent);
}
