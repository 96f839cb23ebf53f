/* The processor time of the station's tick with 10,000 patients who each wear a cuff, on a database
 * in memory: while nothing is due, and when all fall overdue in the same second. */
#include "daemon/station/tick.h"

#include <stdio.h>
#include <sys/param.h>
#include <time.h>

#include "daemon/station/assignments.h"
#include "daemon/station/health.h"
#include "daemon/station/patients.h"

#define START INT64_C(1772352000000)

enum { PATIENTS = 10000, WARDS = 300, TICKS = 30 };

static bool patients_admit(struct station *station)
{
    const struct actor nurse = {.name = "nurse"};
    struct problem problem = {0};
    station_begin(station);
    for (int i = 0; i < PATIENTS; i++) {
        struct patient patient = {.name = "Simulated", .interval_min = INTERVAL_DEFAULT};
        snprintf(patient.ward, sizeof patient.ward, "%d", i % WARDS);
        station_patient_admit(station, &nurse, &patient, false, &problem);
        struct assignment assignment = {.patient = patient.id, .start = START};
        snprintf(assignment.device, sizeof assignment.device, "c%d", i);
        station_cuff_assign(station, &nurse, &assignment, false, &problem);
    }
    return station_commit(station) && !problem.kind;
}

static double longest_tick_ms(struct station *station, struct moment *now, int64_t from)
{
    double longest = 0;
    for (int64_t time = from; time < from + TICKS * TICK_EVERY; time += TICK_EVERY) {
        *now = (struct moment){time, time};
        station_heartbeat(station);
        clock_t began = clock();
        station_tick(station);
        double taken = 1000.0 * (double)(clock() - began) / CLOCKS_PER_SEC;
        longest = MAX(longest, taken);
    }
    return longest;
}

int main(void)
{
    struct settings *defaults = settings_new();
    struct station_settings settings = {0};
    station_settings_read(defaults, &settings);
    settings_free(defaults);
    struct moment now = {START, START};
    struct clock simulated = {.simulated = &now};
    struct store *store = store_open(":memory:", &(struct problem){0});
    if (!store)
        return 1;
    struct station *station = station_new(store, &simulated, &settings);
    *station->broker_fault = '\0';
    bool admitted = patients_admit(station);
    printf("longest tick, nothing due: %.2f ms\n", longest_tick_ms(station, &now, START));
    printf("longest tick, all overdue at once: %.2f ms\n",
           longest_tick_ms(station, &now, START + 2 * HOUR_MS));
    bool failed = !admitted || *station->storage_fault;
    station_free(station);
    store_close(store);
    return failed;
}
