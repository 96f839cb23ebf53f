#include "daemon/station/readings.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/text.h"
#include "daemon/formats/cuffs.h"
#include "daemon/formats/gatt.h"
#include "daemon/formats/readings.h"
#include "daemon/station/attribution.h"
#include "daemon/station/chart.h"
#include "daemon/station/commands.h"
#include "daemon/station/cuffs.h"
#include "daemon/station/news2.h"
#include "daemon/station/review.h"
#include "daemon/store/cuffs.h"
#include "daemon/store/readings.h"
#include "daemon/ward/readings.h"

/* What the readings of one message share. */
struct intake {
    struct sender sender;
    struct receipt receipt;
    int taken;
    unsigned commands_before;
};

static void intake_start(struct intake *intake, struct station *station,
                         const struct arrival *arrival)
{
    *intake = (struct intake){.sender = {.station = station, .retained = arrival->retained}};
    intake->commands_before = station->commands_sent;
    store_cuff_load(station->store, arrival->device, &intake->sender.cuff);
}

static void intake_finish(struct intake *intake)
{
    struct station *station = intake->sender.station;
    /* A reading may have changed its own cuff's schedule, behind this copy. */
    if (station->commands_sent != intake->commands_before) {
        struct cuff stored;
        store_cuff_load(station->store, intake->sender.cuff.device, &stored);
        intake->sender.cuff.scheduled = stored.scheduled;
    }
    if (!intake->sender.retained)
        station_cuff_heard(station, &intake->sender.cuff);
    if (!intake->receipt.wanted)
        return;
    receipt_finish(&intake->receipt, station->now.wall);
    batch_add_for_cuff(&station->events, intake->sender.cuff.device, "receipt", false,
                       intake->receipt.json.text);
}

static void reading_keep(const struct sender *sender, struct reading *reading,
                         const struct reading_identity *identity, struct span payload)
{
    struct station *station = sender->station;
    assert(!reading->patient || reading->patient == sender->patient.id);
    store_reading_add(station->store, reading, identity);
    if (reading->verdict == VERDICT_REJECTED)
        store_payload_add(station->store, reading->id, payload.start, payload.size);
    if (reading->patient)
        station_repeat_consider(station, reading,
                                station_chart_add(station, &sender->patient, reading));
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
    struct sender *sender = &intake->sender;
    struct station *station = sender->station;
    struct reading_identity identity = reading_identify(sent, station->now.wall);
    if (sender->retained && !identity.timed)
        return 0;
    receipt_add(&intake->receipt, sent);
    struct reading reading = {.source = SOURCE_CUFF};
    TEXT_COPY(reading.device, sender->cuff.device);
    reading_validate(&reading, sent);
    reading_date(&reading, sent, station->now.wall);
    bool repeat = sender_repeats(sender, &reading, identity);
    if (!sender->retained)
        cuff_note_reading(&sender->cuff, &identity, repeat ? 0 : reading_vitals(&reading),
                          intake->taken++ > 0, station->now);
    if (repeat)
        return 0;

    sender_weigh_time(sender, &reading, sent, &identity);
    if (sent_is_unreadable(sent))
        sender_attribute_unreadable(sender, &reading);
    else
        sender_attribute(sender, &reading, sent);
    station->events.readings++;
    reading_keep(sender, &reading, &identity, payload);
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
    struct sender sender = {.station = station};
    sender_attribute_unreadable(&sender, &reading);
    reading_keep(&sender, &reading, NULL, arrival->payload);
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

bool station_enter_reading(struct station *station, const struct actor *actor, int64_t patient_id,
                           const struct sent_reading *sent, struct reading *reading,
                           struct problem *problem)
{
    struct patient patient;
    if (!station_patient_admitted(station, patient_id, &patient, problem))
        return false;
    *reading = (struct reading){.source = SOURCE_NURSE, .patient = patient.id};
    bool observed_only = sent_is_observed_only(sent);
    if (observed_only) {
        TEXT_COPY(reading->mrn, sent->mrn);
        reading->verdict = VERDICT_NO_VALUES;
    } else {
        reading_validate(reading, sent);
    }
    reading_date(reading, sent, station->now.wall);
    if (!entry_check(reading, &patient, problem))
        return false;
    store_reading_add(station->store, reading, NULL);
    station_observations_add(station, &patient, reading, actor->name, sent->observed);
    if (observed_only) {
        station_audit(station, actor, "observations.entered", patient.id, "without values");
        ids_add(&station->events.patients, patient.id);
        station_news2_judge(station, &patient, reading);
        return true;
    }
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
