/* Makes the database of a station that has long served the hospital of load/traffic.h: a reading
 * from each cuff every 15 minutes up to a time, every alarm acknowledged once it has cleared and
 * its events published, and the tallies up to date.
 *
 *     build/bench/fill NEW_DATABASE_FILE PATIENTS READINGS_EACH UNIX_MS [--long-way]
 *
 * For speed, a safe reading between two others is stored without being judged, and each day is
 * tallied in one go. --long-way takes neither short cut, and a test holds that the result is the
 * same. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/text.h"
#include "daemon/base/zone.h"
#include "daemon/formats/cuffs.h"
#include "daemon/station/alarms.h"
#include "daemon/station/assignments.h"
#include "daemon/station/patients.h"
#include "daemon/station/readings.h"
#include "daemon/store/alarms.h"
#include "daemon/store/connection.h"
#include "daemon/store/query.h"
#include "daemon/store/readings.h"
#include "daemon/store/trends.h"
#include "daemon/ward/readings.h"
#include "tests/bench/load/traffic.h"

#define READING_EVERY (15 * MINUTE_MS)
#define ADMITTED_BEFORE (365 * DAY_MS) /* leaves room for a backlog */

struct fill {
    struct station *station;
    struct moment now;
    long patients, each;
    bool long_way;
    struct buffer text;
    struct problem problem;
};

static const struct actor nurse = {.name = "nurse", .role = ROLE_NURSE};

static void time_set(struct fill *fill, int64_t time)
{
    fill->station->now = fill->now = (struct moment){time, time};
}

static void patient_admit(struct fill *fill, long cuff)
{
    struct patient patient = {.interval_min = INTERVAL_DEFAULT};
    snprintf(patient.name, sizeof patient.name, "Simulated patient %ld", cuff + 1);
    snprintf(patient.mrn, sizeof patient.mrn, "SIM-%ld", cuff + 1);
    snprintf(patient.ward, sizeof patient.ward, "%ld", cuff / WARD_BEDS);
    snprintf(patient.bed, sizeof patient.bed, "%ld", cuff % WARD_BEDS + 1);
    station_patient_admit(fill->station, &nurse, &patient, false, &fill->problem);
    struct assignment assignment = {.patient = patient.id, .start = fill->now.wall};
    traffic_device(assignment.device, cuff);
    station_cuff_assign(fill->station, &nurse, &assignment, false, &fill->problem);
}

static void reading_store(struct fill *fill, const struct arrival *arrival, int64_t patient)
{
    struct sent_reading sent;
    reading_decode(arrival->payload, &sent);
    struct reading_identity identity = reading_identify(&sent, fill->now.wall);
    struct reading reading = {.source = SOURCE_CUFF, .patient = patient};
    TEXT_COPY(reading.device, arrival->device);
    reading_validate(&reading, &sent);
    reading_date(&reading, &sent, fill->now.wall);
    store_reading_add(fill->station->store, &reading, &identity);
}

static void alarms_acknowledge(struct fill *fill, int64_t patient)
{
    struct ids open = store_alarms_open(fill->station->store, patient);
    struct alarm alarm;
    for (size_t i = 0; i < open.count; i++)
        station_alarm_acknowledge(fill->station, &nurse, open.at[i], 0, "", &alarm, &fill->problem);
    ids_free(&open);
}

static void reading_take(struct fill *fill, long cuff, long number)
{
    char device[TRAFFIC_DEVICE_SIZE];
    traffic_device(device, cuff);
    buffer_truncate(&fill->text, 0);
    traffic_add(&fill->text, cuff, number, fill->now.wall, false);
    struct arrival arrival = {.device = device, .payload = {fill->text.data, fill->text.size}};
    bool clears = traffic_is_breach(cuff, number - 1);
    bool at_an_end = number == 0 || number == fill->each - 1;
    if (fill->long_way || at_an_end || clears || traffic_is_breach(cuff, number))
        station_take_message(fill->station, &arrival);
    else
        reading_store(fill, &arrival, cuff + 1);
    if (clears)
        alarms_acknowledge(fill, cuff + 1);
}

/* The station then counts each day once, instead of adding one reading after another to it. */
static void days_mark_stale(struct fill *fill, int64_t start, int64_t end)
{
    struct store *store = fill->station->store;
    for (long patient = 1; patient <= fill->patients; patient++)
        for (int64_t day = start - start % DAY_MS; day < end; day += DAY_MS)
            query_run(store, "INSERT INTO trend_days (patient, start, end) VALUES (?, ?, ?)",
                      ARGS(INT(patient), INT(day), INT(day + DAY_MS)));
    store_fact_set(store, "trends.through", store_reading_last_id(store));
}

static void history_live(struct fill *fill, int64_t end)
{
    struct store *store = fill->station->store;
    int64_t start = end - fill->each * READING_EVERY;
    store_trends_advance(store); /* or its first step would be to forget the stale days */
    time_set(fill, start - ADMITTED_BEFORE);
    for (long cuff = 0; cuff < fill->patients; cuff++)
        patient_admit(fill, cuff);
    for (long number = 0; number < fill->each; number++) {
        for (long cuff = 0; cuff < fill->patients; cuff++) {
            time_set(fill, start + number * READING_EVERY + cuff * READING_EVERY / fill->patients);
            reading_take(fill, cuff, number);
        }
        batch_clear(&fill->station->events);
    }
    if (!fill->long_way)
        days_mark_stale(fill, start, end);
    while (store_trends_advance(store) && !store_error(store))
        ;
    store_fact_set(store, "alarm_topic_position",
                   query_value(store, "SELECT max(id) FROM alarm_events", NO_ARGS));
}

int main(int argc, char **argv)
{
    struct fill fill = {.long_way = argc == 6 && strcmp(argv[5], "--long-way") == 0};
    if (argc != 5 + fill.long_way || access(argv[1], F_OK) == 0)
        errx(EXIT_FAILURE,
             "usage: fill NEW_DATABASE_FILE PATIENTS READINGS_EACH UNIX_MS [--long-way]");
    fill.patients = strtol(argv[2], NULL, 10);
    fill.each = strtol(argv[3], NULL, 10);
    struct store *store = store_open(argv[1], &fill.problem);
    if (!store)
        errx(EXIT_FAILURE, "%s", fill.problem.detail);
    /* A file that is not finished is thrown away, so nothing needs to be safe. */
    store_script(store, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
                        "PRAGMA foreign_keys = OFF; PRAGMA cache_size = -1000000");

    zone_select("UTC");
    struct settings *defaults = settings_new();
    struct station_settings settings = {0};
    station_settings_read(defaults, &settings);
    settings_free(defaults);
    struct clock clock = {.simulated = &fill.now};
    fill.station = station_new(store, &clock, &settings);
    station_begin(fill.station);
    history_live(&fill, strtol(argv[4], NULL, 10));
    if (!station_commit(fill.station) || fill.problem.kind)
        errx(EXIT_FAILURE, "%s", fill.problem.kind ? fill.problem.detail : store_error(store));
    store_script(store, "PRAGMA journal_mode = WAL");
    buffer_free(&fill.text);
    station_free(fill.station);
    store_close(store);
    return EXIT_SUCCESS;
}
