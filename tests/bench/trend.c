/* Times a year of 5-minute readings in daily buckets, from the database file to the JSON, on a
 * read-only connection as the API has. The patient's readings lie among those of three others.
 *
 *     build/bench/trend NEW_DATABASE_FILE */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "daemon/base/zone.h"
#include "daemon/formats/trends.h"
#include "daemon/store/patients.h"
#include "daemon/store/readings.h"
#include "daemon/store/trends.h"

enum { PATIENTS = 4, READINGS_EACH = 365 * 288, RUNS = 21 };
#define YEAR_START INT64_C(1735689600000) /* 2025 */

static double processor_ms(void)
{
    return 1000.0 * (double)clock() / CLOCKS_PER_SEC;
}

static bool year_fill(struct store *store)
{
    store_begin(store);
    for (int i = 0; i < PATIENTS; i++)
        store_patient_save(store, &(struct patient){.name = "Simulated"});
    for (int i = 0; i < PATIENTS * READINGS_EACH; i++) {
        struct reading reading = {.patient = 1 + i % PATIENTS,
                                  .time = YEAR_START + 5 * MINUTE_MS * (i / PATIENTS),
                                  .values = {110 + i % 41, 65 + i % 23, 85 + i % 29, 60 + i % 31}};
        store_reading_add(store, &reading, NULL);
    }
    return store_commit(store);
}

static bool bucket_add(void *json, int64_t start, const struct tally *tally)
{
    bucket_write(json, start, tally);
    return true;
}

static int by_size(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void trend_time(struct store *reader, const char *label)
{
    double times[RUNS];
    size_t size = 0;
    for (int run = 0; run < RUNS; run++) {
        struct json json = {0};
        double start = processor_ms();
        store_begin(reader);
        store_trend_walk(reader, 1, (struct period){YEAR_START, YEAR_START + 365 * DAY_MS},
                         bucket_size_named("1d"), bucket_add, &json);
        store_commit(reader);
        times[run] = processor_ms() - start;
        size = json.text.size;
        buffer_free(&json.text);
    }
    qsort(times, RUNS, sizeof *times, by_size);
    printf("%s: median %.2f ms, worst %.2f ms of processor time, for %zu bytes\n", label,
           times[RUNS / 2], times[RUNS - 1], size);
}

static void days_tally(struct store *store)
{
    int steps = 0;
    double start = processor_ms();
    for (bool more = true; more; steps++) {
        store_begin(store);
        more = store_trends_advance(store);
        store_commit(store);
    }
    printf("tallying: %d steps of %.2f ms\n", steps, (processor_ms() - start) / steps);
}

int main(int argc, char **argv)
{
    if (argc != 2 || access(argv[1], F_OK) == 0) {
        fputs("usage: trend NEW_DATABASE_FILE\n", stderr);
        return EXIT_FAILURE;
    }
    zone_select("Europe/London");
    struct problem problem = {0};
    struct store *store = store_open(argv[1], &problem);
    struct store *reader = store && year_fill(store) ? store_open_reader(store, &problem) : NULL;
    if (reader) {
        trend_time(reader, "from the readings");
        days_tally(store);
        trend_time(reader, "from the tallies");
    } else {
        fprintf(stderr, "%s\n", problem.kind ? problem.detail : store_error(store));
    }
    store_close(reader);
    store_close(store);
    return problem.kind || !reader ? EXIT_FAILURE : EXIT_SUCCESS;
}
