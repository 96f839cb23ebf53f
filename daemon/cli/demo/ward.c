#include "daemon/cli/demo/ward.h"

#include <math.h>
#include <stdio.h>

#include "daemon/station/assignments.h"
#include "daemon/station/patients.h"
#include "daemon/station/readings.h"

#define HISTORY_STEP (20 * MINUTE_MS)

/* Of every twelve beds, one is going into shock and one into a hypertensive crisis. */
enum { STORY_BEDS = 12, FALLING_BED = 2, RISING_BED = 7, BEDS_IN_WARD = 32 };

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
    if (bed % STORY_BEDS == FALLING_BED) {
        sys += (74 - sys) * decline(elapsed);
        pulse += (108 - pulse) * decline(elapsed);
    } else if (bed % STORY_BEDS == RISING_BED) {
        sys += (172 - sys) * decline(elapsed) * decline(elapsed);
    }
    values[VITAL_SYS] = (int)lround(sys + 4 * noise);
    values[VITAL_DIA] = (int)lround(0.45 * sys + 15 + 3 * scatter(bed, 3) + 2 * noise);
    values[VITAL_MAP] = 0;
    values[VITAL_PULSE] =
        (int)lround(pulse - 6 * night + 3 * scatter(bed + 1, elapsed / SECOND_MS));
    values[VITAL_SPO2] = (int)lround(97 + scatter(bed, 4) + noise);
    values[VITAL_TEMP] = (int)lround(369 + 3 * scatter(bed, 5) - 3 * night + noise);
    values[VITAL_RESP] = (int)lround(16 + 2 * scatter(bed, 6) + noise);
}

static bool bed_fill(struct station *station, int bed, struct problem *problem)
{
    static const struct actor demo = {.name = "demo", .role = ROLE_ADMIN};
    struct patient patient = {.interval_min = INTERVAL_DEFAULT};
    snprintf(patient.name, sizeof patient.name, "Simulated patient %d", bed + 1);
    snprintf(patient.mrn, sizeof patient.mrn, "SIM-%04d", bed + 1);
    snprintf(patient.born, sizeof patient.born, "%04hu-%02hhu-%02hhu",
             (unsigned short)(1940 + bed * 7 % 50), (unsigned char)(1 + bed * 5 % 12),
             (unsigned char)(1 + bed * 11 % 28));
    snprintf(patient.ward, sizeof patient.ward, "Demo %d", bed / BEDS_IN_WARD + 1);
    snprintf(patient.bed, sizeof patient.bed, "%d", bed % BEDS_IN_WARD + 1);
    if (!station_patient_admit(station, &demo, &patient, false, problem))
        return false;
    struct assignment assignment = {.patient = patient.id, .start = station->now.wall};
    demo_device(assignment.device, bed);
    return station_cuff_assign(station, &demo, &assignment, false, problem);
}

static void reading_simulate(struct station *station, int bed, int64_t elapsed)
{
    int values[VITAL_COUNT] = {0};
    demo_vitals(bed, elapsed, values);
    struct sent_reading sent = {0};
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        sent.values[vital] = (double)values[vital] / vital_steps(vital);
    char device[DEMO_DEVICE_SIZE];
    station_take_reading(station, &(struct arrival){.device = demo_device(device, bed)}, &sent);
}

bool demo_ward_admit(struct station *station, int beds, struct problem *problem)
{
    station_begin(station);
    struct moment start = station->now;
    for (int64_t elapsed = -DAY_MS; elapsed < 0 && !problem->kind; elapsed += HISTORY_STEP) {
        station->now = (struct moment){start.wall + elapsed, start.steady + elapsed};
        for (int bed = 0; bed < beds; bed++)
            if (elapsed > -DAY_MS || bed_fill(station, bed, problem))
                reading_simulate(station, bed, elapsed);
    }
    if (!station_commit(station))
        problem_set(problem, PROBLEM_UNAVAILABLE, "cannot store the demo's ward");
    return !problem->kind;
}
