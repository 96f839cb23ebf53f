#include "daemon/station/intake.h"

#include <string.h>

#include "daemon/base/text.h"
#include "daemon/formats/cuff_messages.h"
#include "daemon/station/commands.h"
#include "daemon/station/cuffs.h"
#include "daemon/station/early_warning.h"
#include "daemon/station/judgement.h"
#include "daemon/station/patients.h"
#include "daemon/station/review.h"
#include "daemon/store/assignments.h"
#include "daemon/store/cuffs.h"
#include "daemon/store/news2.h"
#include "daemon/store/patients.h"
#include "daemon/store/readings.h"
#include "daemon/ward/validation.h"

/* What the readings of one message share. */
struct intake {
    struct station *station;
    const struct arrival *arrival;
    struct cuff cuff;
    struct patient patient; /* the last one looked up; its id is 0 at first */
    struct receipt receipt;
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
    news_add_for_cuff(&station->news, intake->cuff.device, "receipt", false,
                      intake->receipt.json.text);
}

static void reading_attribute(struct intake *intake, struct reading *reading)
{
    struct store *store = intake->station->store;
    struct wearing wearing = store_wearing(store, &intake->cuff, reading->time);
    int64_t id = wearing.wearer;
    if (!id && *reading->mrn)
        id = store_patient_with_mrn(store, reading->mrn);
    bool found =
        id && (id == intake->patient.id || store_patient_load(store, id, &intake->patient));
    enum doubt doubt =
        attribution_doubt(reading, &wearing, &intake->cuff, found ? &intake->patient : NULL);
    station_reading_file(intake->station, reading, doubt ? 0 : id, doubt);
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
    if (store_reading_is_repeat(station->store, &reading, &identity))
        return 0;

    bool proved = reading_date(&reading, sent, station->now.wall);
    if (!intake->arrival->retained)
        cuff_note_clock(&intake->cuff, proved, reading.clock == READING_CLOCK_WRONG, station->now);
    reading_attribute(intake, &reading);
    store_reading_add(station->store, &reading, &identity);
    station->news.readings++;
    if (reading.verdict == VERDICT_REJECTED)
        store_payload_add(station->store, reading.id, payload.start, payload.size);
    if (reading.patient)
        station_repeat_consider(station, &reading,
                                station_judge_reading(station, &intake->patient, &reading));
    else if (reading.review == REVIEW_UNASSIGNED)
        station_unassigned_follow(station, reading.device, &reading);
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
    for (size_t i = 0; i < count; i++) {
        struct sent_reading sent;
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
    struct reading reading = {.source = SOURCE_CUFF, .review = REVIEW_REJECTED};
    TEXT_COPY(reading.device, arrival->device);
    reading_validate(&reading, &sent);
    reading_date(&reading, &sent, station->now.wall);
    store_reading_add(station->store, &reading, NULL);
    store_payload_add(station->store, reading.id, arrival->payload.start, arrival->payload.size);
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
        ids_add(&station->news.patients, patient.id);
        station_news2_judge(station, &patient, 0);
        return true;
    }
    store_reading_add(station->store, reading, NULL);
    store_observations_add(station->store, reading, sent->observed);
    station_audit(station, actor, "reading.entered", patient.id, "reading %ld", reading->id);
    station_judge_reading(station, &patient, reading);
    return true;
}
