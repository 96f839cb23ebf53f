/* Replays a table of readings through a real station, in simulated time and with every clinical
 * alarm acknowledged at once, and counts how often one sounds. Every patient is taken for an adult.
 * It fails if a critical value is ever without an open alarm of high priority. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/file.h"
#include "daemon/base/text.h"
#include "daemon/station/alarms.h"
#include "daemon/station/assignments.h"
#include "daemon/station/patients.h"
#include "daemon/station/readings.h"
#include "daemon/store/alarms.h"
#include "daemon/store/readings.h"
#include "firmware-client/ports/linux/replay/table.h"

#define START INT64_C(1772352000000)

enum { FILE_MOST = 256 * 1024 * 1024 };

static const struct actor nurse = {.name = "nurse", .role = ROLE_NURSE};

struct replay {
    bool reminds;
    struct station *station;
    struct patient patient;
    long patients, values_beyond, readings_beyond, critical, uncovered, sounded, reminders;
};

static const char *row_owner(const struct table_row *row)
{
    if (row->mrn)
        return row->mrn;
    return row->device ? row->device : "";
}

static int row_compare(const void *first, const void *second)
{
    const struct table_row *a = first, *b = second;
    int by_owner = strcmp(row_owner(a), row_owner(b));
    if (by_owner)
        return by_owner;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return a->line < b->line ? -1 : 1;
}

/* Returns how many clinical alarms were sounding. */
static long alarms_acknowledge(struct replay *replay)
{
    struct station *station = replay->station;
    struct ids open = store_alarms_open(station->store, replay->patient.id);
    struct alarm alarm;
    long sounding = 0;
    for (size_t i = 0; i < open.count && store_alarm_load(station->store, open.at[i], &alarm); i++)
        if (condition_facts(alarm.key.condition)->clinical && !alarm.acknowledged.time)
            sounding += station_alarm_acknowledge(station, &nurse, alarm.id, 0, "", &alarm,
                                                  &(struct problem){0});
    ids_free(&open);
    batch_clear(&station->events);
    return sounding;
}

static void time_pass(struct replay *replay, int64_t until)
{
    struct station *station = replay->station;
    for (int64_t time = station->now.wall + MINUTE_MS; replay->reminds && time < until;
         time += MINUTE_MS) {
        station->now = (struct moment){time, time};
        station_alarms_remind(station);
        if (station->events.alarm_count)
            replay->reminders += alarms_acknowledge(replay);
    }
    station->now = (struct moment){until, until};
}

static void reading_count(struct replay *replay, const struct reading *reading)
{
    for (int condition = 0; condition < CONDITION_COUNT; condition++) {
        const struct condition_facts *facts = condition_facts(condition);
        for (int vital = 0; vital < VITAL_COUNT; vital++) {
            if (!(facts->vitals & reading_vitals(reading) & VITAL_BIT(vital)))
                continue;
            struct breach breach =
                limits_breach(&replay->patient.limits, vital, facts->side, reading->values[vital]);
            replay->values_beyond += breach.priority != PRIORITY_NONE;
            if (breach.priority != PRIORITY_HIGH)
                continue;
            struct alarm alarm;
            struct alarm_key key = {.condition = condition, .patient = replay->patient.id};
            store_alarm_find(replay->station->store, &key, &alarm);
            replay->critical++;
            replay->uncovered += !alarm.open || alarm.priority != PRIORITY_HIGH;
        }
    }
    replay->readings_beyond += limits_worst(&replay->patient.limits, reading->values) != 0;
}

static void row_send(struct replay *replay, const struct table_row *row)
{
    struct sent_reading sent = {.given = row->given};
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        sent.values[vital] = (double)row->values[vital] / vital_steps(vital);
    int64_t id = station_take_reading(replay->station, &(struct arrival){.device = "cuff"}, &sent);
    replay->sounded += alarms_acknowledge(replay);
    struct reading reading;
    if (store_reading_load(replay->station->store, id, &reading))
        reading_count(replay, &reading);
}

/* One patient's rows, from admission at the first to discharge at the last. Returns how many. */
static size_t stay_replay(struct replay *replay, const struct table_row *rows, size_t most)
{
    struct station *station = replay->station;
    int64_t admitted = station->now.wall + HOUR_MS;
    time_pass(replay, admitted);
    replay->patient = (struct patient){.name = "Replayed", .interval_min = INTERVAL_NEVER};
    station_patient_admit(station, &nurse, &replay->patient, false, &(struct problem){0});
    station_cuff_assign(
        station, &nurse,
        &(struct assignment){.patient = replay->patient.id, .device = "cuff", .start = admitted},
        false, &(struct problem){0});
    size_t count = 0;
    for (; count < most && text_equal(row_owner(&rows[count]), row_owner(rows)); count++) {
        time_pass(replay, admitted + rows[count].time - rows->time);
        row_send(replay, &rows[count]);
    }
    time_pass(replay, station->now.wall + 1);
    station_patient_discharge(station, &nurse, &replay->patient);
    replay->patients++;
    return count;
}

static bool table_replay(struct replay *replay, const struct table *table)
{
    struct settings *defaults = settings_new();
    struct station_settings settings = {0};
    station_settings_read(defaults, &settings);
    settings_free(defaults);
    struct clock clock = {.simulated = &(struct moment){START, START}};
    struct store *store = store_open(":memory:", &(struct problem){0});
    if (!store)
        return false;
    replay->station = station_new(store, &clock, &settings);
    station_begin(replay->station);
    for (size_t done = 0; done < table->count;)
        done += stay_replay(replay, table->rows + done, table->count - done);
    bool stored = station_commit(replay->station);
    station_free(replay->station);
    store_close(store);
    return stored;
}

static double fewer(long count, long than)
{
    return than ? 100.0 * (double)(than - count) / (double)than : 0;
}

static bool table_report(struct table *table)
{
    qsort(table->rows, table->count, sizeof *table->rows, row_compare);
    struct replay plain = {0}, reminded = {.reminds = true};
    if (!table_replay(&plain, table) || !table_replay(&reminded, table))
        return false;
    printf("%zu readings of %ld patients\n", table->count, plain.patients);
    printf("%ld values beyond a limit, in %ld readings\n", plain.values_beyond,
           plain.readings_beyond);
    printf("without reminders, alarms sound %ld times: %.1f%% fewer than one for each value\n",
           plain.sounded, fewer(plain.sounded, plain.values_beyond));
    printf("with reminders, %ld times and %ld reminders: %.1f%% fewer\n", reminded.sounded,
           reminded.reminders, fewer(reminded.sounded + reminded.reminders, plain.values_beyond));
    long uncovered = plain.uncovered + reminded.uncovered;
    printf("%ld critical values, %ld without an open high-priority alarm\n", plain.critical,
           uncovered);
    return !uncovered;
}

int main(int count, char **arguments)
{
    if (count != 2) {
        fputs("usage: alarm_burden READINGS.csv\n", stderr);
        return 2;
    }
    struct buffer text = {0};
    struct problem problem = {0};
    struct table table = {0};
    bool held = false;
    if (!file_read_text(arguments[1], FILE_MOST, &text, &problem))
        fprintf(stderr, "%s\n", problem.detail);
    else if (table_read(&table, (struct span){text.data, text.size}) != TABLE_READ)
        fprintf(stderr, "%s is no table of readings. %s\n", arguments[1], table.problem);
    else
        held = table_report(&table);
    table_free(&table);
    buffer_free(&text);
    return !held;
}
