#include "daemon/cli/demo/ward.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/station/assignments.h"
#include "daemon/station/monitoring.h"
#include "daemon/station/notes.h"
#include "daemon/station/patients.h"
#include "daemon/station/readings.h"
#include "daemon/store/patients.h"
#include "daemon/store/quiet.h"
#include "daemon/store/wards.h"

#define HISTORY_STEP (20 * MINUTE_MS)

/* Of every twelve beds, one is going into shock and one into a hypertensive crisis; one has wider
 * limits and one has some turned off; and one has been missed by the last rounds. */
enum { STORY_BEDS = 12, FALLING_BED = 2, RISING_BED = 7 };
enum { WIDER_BED = 4, UNWATCHED_BED = 9, MISSED_BED = 10 };

/* Two have like names, and each ward has an empty bed unless that would crowd the screen. */
enum { NAMESAKE_BED = 3, BEDS_IN_WARD = 32, EMPTY_BED_NUMBER = 5, ROOMY_BEDS_MOST = 40 };

static const struct actor demo = {.name = "demo", .role = ROLE_ADMIN};

static const struct {
    int bed, hours_ago;
    const char *text;
} notes[] = {
    {0, 6, "Simulated note: slept well. Home tomorrow if the pressure stays settled."},
    {FALLING_BED, 9, "Simulated note: back from theatre. Wound dry, drinking little."},
    {FALLING_BED, 1,
     "Simulated note: clammy and breathless. Oxygen started, doctor asked to come."},
    {WIDER_BED, 20, "Simulated note: usually runs high, so the systolic limit is 175."},
    {RISING_BED, 2, "Simulated note: headache. The morning's tablets were not taken."},
    {UNWATCHED_BED, 20, "Simulated note: the probe reads badly, so the SpO2 limits are off."},
};

const char *demo_device(char device[DEMO_DEVICE_SIZE], int bed)
{
    snprintf(device, DEMO_DEVICE_SIZE, "demo-%d", bed + 1);
    return device;
}

/* From -1 to 1, and always the same for the same arguments. */
static double scatter(int bed, int64_t salt)
{
    uint64_t bits = ((uint64_t)salt * 1009 + (uint64_t)bed + 1) * UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 31) * UINT64_C(0xbf58476d1ce4e5b9);
    return (double)(bits >> 40) / (1 << 23) - 1;
}

/* From 0 to 1: a drift over the last hours that stays within limits, and a step as the demo starts.
 */
static double decline(int64_t elapsed)
{
    return elapsed >= 0 ? 1 : 0.5 * fmax(0, 1 + (double)elapsed / (5 * HOUR_MS));
}

void demo_vitals(int bed, int64_t elapsed, int values[VITAL_COUNT])
{
    double night = (1 - cos(2 * M_PI * (double)elapsed / DAY_MS + bed / 5.0)) / 2;
    double noise = scatter(bed, elapsed / SECOND_MS);
    double sys = 128 + 14 * scatter(bed, 1) - 12 * night, pulse = 76 + 12 * scatter(bed, 2);
    double distress = 0;
    if (bed % STORY_BEDS == FALLING_BED) {
        sys += (74 - sys) * decline(elapsed);
        pulse += (118 - pulse) * decline(elapsed);
        distress = fmin(1, 2 * decline(elapsed));
    } else if (bed % STORY_BEDS == RISING_BED) {
        sys += (172 - sys) * decline(elapsed) * decline(elapsed);
    }
    values[VITAL_SYS] = (int)lround(sys + 4 * noise);
    values[VITAL_DIA] = (int)lround(0.45 * sys + 15 + 3 * scatter(bed, 3) + 2 * noise);
    values[VITAL_MAP] = 0;
    values[VITAL_PULSE] =
        (int)lround(pulse - 6 * night + 3 * scatter(bed + 1, elapsed / SECOND_MS));
    values[VITAL_SPO2] = (int)lround(97 + scatter(bed, 4) + noise - 4 * distress);
    values[VITAL_TEMP] = (int)lround(369 + 3 * scatter(bed, 5) - 3 * night + noise);
    values[VITAL_RESP] = (int)lround(16 + 2 * scatter(bed, 6) + noise + 6 * distress);
}

static bool limits_loosen(struct station *station, int bed, struct patient *patient,
                          struct problem *problem)
{
    if (bed % STORY_BEDS == WIDER_BED)
        patient->limits.of[VITAL_SYS][LIMIT_HIGH] = 175;
    else if (bed % STORY_BEDS == UNWATCHED_BED)
        memset(patient->limits.of[VITAL_SPO2], 0, sizeof patient->limits.of[VITAL_SPO2]);
    else
        return true;
    return station_patient_update(station, &demo, patient, problem);
}

/* Returns the patient's id, or 0. */
static int64_t bed_fill(struct station *station, int bed, int beds, struct problem *problem)
{
    struct patient patient = {.interval_min = INTERVAL_DEFAULT};
    snprintf(patient.name, sizeof patient.name, "Simulated patient %d", bed + 1);
    if (bed == NAMESAKE_BED || bed == NAMESAKE_BED + 2)
        TEXT_COPY(patient.name, bed == NAMESAKE_BED ? "Simulated Alder" : "Simulated Alden");
    snprintf(patient.mrn, sizeof patient.mrn, "SIM-%04d", bed + 1);
    snprintf(patient.born, sizeof patient.born, "%04hu-%02hhu-%02hhu",
             (unsigned short)(1940 + bed * 7 % 50), (unsigned char)(1 + bed * 5 % 12),
             (unsigned char)(1 + bed * 11 % 28));
    int in_ward = MIN(BEDS_IN_WARD, MAX(STORY_BEDS / 2, (beds + 1) / 2));
    int number = bed % in_ward + 1;
    bool gap = beds <= ROOMY_BEDS_MOST && number >= EMPTY_BED_NUMBER;
    snprintf(patient.ward, sizeof patient.ward, "Annex %d", bed / in_ward - 1);
    if (bed / in_ward < 2)
        TEXT_COPY(patient.ward, bed < in_ward ? "Elm" : "Oak");
    snprintf(patient.bed, sizeof patient.bed, "%d", number + gap);
    if (!station_patient_admit(station, &demo, &patient, false, problem) ||
        !limits_loosen(station, bed, &patient, problem))
        return 0;
    if (gap && number == EMPTY_BED_NUMBER) {
        char empty[sizeof patient.bed];
        snprintf(empty, sizeof empty, "%d", number);
        store_bed_add(station->store, store_ward_named(station->store, patient.ward), empty);
    }
    struct assignment assignment = {.patient = patient.id, .start = station->now.wall};
    demo_device(assignment.device, bed);
    return station_cuff_assign(station, &demo, &assignment, false, problem) ? patient.id : 0;
}

static struct sent_reading reading_simulate(int bed, int64_t elapsed)
{
    int values[VITAL_COUNT] = {0};
    demo_vitals(bed, elapsed, values);
    struct sent_reading sent = {0};
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        sent.values[vital] = (double)values[vital] / vital_steps(vital);
        sent.given |= values[vital] ? VITAL_BIT(vital) : 0;
    }
    return sent;
}

/* Rounds are every four hours, and hourly for the patient who is getting worse. */
static bool round_is_due(int bed, int64_t elapsed)
{
    int64_t before_last = -elapsed - (bed % 3 + 1) * HISTORY_STEP;
    if (bed % STORY_BEDS == FALLING_BED && elapsed > -5 * HOUR_MS)
        return -elapsed % HOUR_MS == HISTORY_STEP;
    if (bed % STORY_BEDS == MISSED_BED && elapsed > -13 * HOUR_MS)
        return false;
    return before_last % (4 * HOUR_MS) == 0;
}

/* One step of a patient's day: a nurse's round or else the cuff, and any note. */
static void bed_step(struct station *station, int bed, int64_t patient, int64_t elapsed,
                     struct problem *problem)
{
    struct sent_reading sent = reading_simulate(bed, elapsed);
    if (round_is_due(bed, elapsed)) {
        bool oxygen = bed % STORY_BEDS == FALLING_BED && elapsed > -HOUR_MS;
        sent.observed[OBSERVED_BREATHING] = oxygen ? BREATHING_OXYGEN : BREATHING_AIR;
        sent.observed[OBSERVED_CONSCIOUSNESS] = CONSCIOUSNESS_ALERT;
        struct reading reading;
        station_enter_reading(station, &demo, patient, &sent, &reading, problem);
    } else {
        char device[DEMO_DEVICE_SIZE];
        station_take_reading(station, &(struct arrival){.device = demo_device(device, bed)}, &sent);
    }
    struct patient_note note;
    for (size_t i = 0; i < COUNT_OF(notes); i++)
        if (notes[i].bed == bed % STORY_BEDS && elapsed == -notes[i].hours_ago * HOUR_MS)
            station_note_add(station, &demo, patient, notes[i].text, &note, problem);
}

/* Chosen once the day is over, so that the alarm report has a day of the usual rules. */
static void wards_quieten(struct station *station, const int64_t *patients, int beds)
{
    static const struct quiet all = {
        .confirm = true, .rest_min = REST_MINUTES_MAX, .suggest = true, .close_watch = true};
    struct patient patient;
    struct ward ward;
    for (int bed = 0; bed < beds && store_patient_load(station->store, patients[bed], &patient);
         bed++) {
        if (store_quiet_load(station->store, patient.ward).confirm ||
            !store_ward_load(station->store, store_ward_named(station->store, patient.ward), &ward))
            continue;
        station_quiet_choose(station, &demo, &ward, &all);
        ward_free(&ward);
    }
}

bool demo_ward_admit(struct station *station, int beds, struct problem *problem)
{
    station_begin(station);
    int64_t patients[DEMO_BEDS_MOST] = {0};
    struct moment start = station->now;
    for (int64_t elapsed = -DAY_MS; elapsed < 0 && !problem->kind; elapsed += HISTORY_STEP) {
        station->now = (struct moment){start.wall + elapsed, start.steady + elapsed};
        for (int bed = 0; bed < beds && !problem->kind; bed++) {
            if (!patients[bed])
                patients[bed] = bed_fill(station, bed, beds, problem);
            if (patients[bed])
                bed_step(station, bed, patients[bed], elapsed, problem);
        }
    }
    wards_quieten(station, patients, beds);
    if (!station_commit(station))
        problem_set(problem, PROBLEM_UNAVAILABLE, "cannot store the demo's ward");
    return !problem->kind;
}
