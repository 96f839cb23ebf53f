/* Replays a table of readings through the rules of alarms, with each of a quieter ward's choices,
 * and counts how often they sound. Every patient is taken for an adult. It fails if a critical
 * value is ever without an open alarm of high priority. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/file.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/ward/replay.h"
#include "firmware-client/ports/linux/replay/table.h"

#define START INT64_C(1772352000000)

enum { FILE_MOST = 256 * 1024 * 1024 };

/* With nothing chosen, an alarm was heard as medium at `heard`. With a choice it was at `then`. */
struct episode {
    int64_t heard, then;
};

struct trial {
    struct replay replay;
    struct soundings total;
    struct episode episodes[CONDITION_NEWS2];
    long uncovered, turned_critical;
    int64_t *delays; /* of the episodes that turned critical, and were heard later */
    size_t delayed;
};

struct tallies {
    long patients, beyond, critical;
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

static struct chart_entry row_entry(const struct table_row *row, int64_t time)
{
    struct sent_reading sent = {.given = row->given};
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        sent.values[vital] = (double)row->values[vital] / vital_steps(vital);
    struct reading reading = {0};
    reading_validate(&reading, &sent);
    struct chart_entry entry = {.time = time, .verdict = reading.verdict};
    memcpy(entry.values, reading.values, sizeof entry.values);
    return entry;
}

static void episode_follow(struct trial *trial, const struct alarm *plain, int64_t now)
{
    struct episode *episode = &trial->episodes[plain->key.condition];
    const struct alarm *alarm = &trial->replay.alarms[plain->key.condition];
    if (!plain->open) {
        *episode = (struct episode){0};
        return;
    }
    if (!episode->heard)
        episode->heard = plain->priority == PRIORITY_MEDIUM ? now : -1;
    if (!episode->then && alarm->open && !alarm->confirming)
        episode->then = now;
    if (episode->heard < 0 || plain->priority != PRIORITY_HIGH)
        return;
    trial->turned_critical++;
    if (episode->then > episode->heard)
        trial->delays[trial->delayed++] = episode->then - episode->heard;
    episode->heard = -1;
}

static void values_count(struct trial trials[REPLAY_CHOICES], const struct chart_entry *entry,
                         struct tallies *tallies)
{
    for (int cell = 0; cell < CONDITION_NEWS2 * VITAL_COUNT; cell++) {
        int condition = cell / VITAL_COUNT, vital = cell % VITAL_COUNT;
        const struct condition_facts *facts = condition_facts(condition);
        if (!(facts->vitals & VITAL_BIT(vital)))
            continue;
        enum priority priority =
            limits_breach(&trials->replay.patient.limits, vital, facts->side, entry->values[vital])
                .priority;
        tallies->beyond += priority != PRIORITY_NONE;
        tallies->critical += priority == PRIORITY_HIGH;
        for (int i = 0; priority == PRIORITY_HIGH && i < REPLAY_CHOICES; i++) {
            const struct alarm *alarm = &trials[i].replay.alarms[condition];
            trials[i].uncovered += !alarm->open || alarm->priority != PRIORITY_HIGH;
        }
    }
}

/* One patient's rows. Returns how many. */
static size_t stay_replay(struct trial trials[REPLAY_CHOICES], const struct table_row *rows,
                          size_t most, struct tallies *tallies)
{
    struct patient adult = {.limits = profile_limits(PROFILE_ADULT)};
    for (int i = 0; i < REPLAY_CHOICES; i++) {
        replay_start(&trials[i].replay, &adult, replay_choices[i].quiet);
        memset(trials[i].episodes, 0, sizeof trials[i].episodes);
    }
    size_t count = 0;
    for (; count < most && text_equal(row_owner(&rows[count]), row_owner(rows)); count++) {
        struct chart_entry entry = row_entry(&rows[count], START + rows[count].time - rows->time);
        for (int i = 0; i < REPLAY_CHOICES; i++) {
            replay_add(&trials[i].replay, &entry);
            for (int condition = 0; condition < CONDITION_NEWS2; condition++)
                episode_follow(&trials[i], &trials->replay.alarms[condition], entry.time);
        }
        values_count(trials, &entry, tallies);
    }
    for (int i = 0; i < REPLAY_CHOICES; i++)
        replay_finish(&trials[i].replay, &trials[i].total);
    tallies->patients++;
    return count;
}

static int delay_compare(const void *first, const void *second)
{
    const int64_t *a = first, *b = second;
    return (*a > *b) - (*a < *b);
}

static void trial_print(struct trial *trial, const char *name, const struct soundings *plain)
{
    const struct soundings *total = &trial->total;
    qsort(trial->delays, trial->delayed, sizeof *trial->delays, delay_compare);
    int64_t median = trial->delays[trial->delayed / 2],
            ninth = trial->delays[trial->delayed * 9 / 10];
    double fewer =
        plain->medium ? 100.0 * (double)(plain->medium - total->medium) / (double)plain->medium : 0;
    printf("%-17s %7ld %6.1f%% %6ld %9ld %7ld %6zu %7ld %7ld %7ld\n", name, total->medium, fewer,
           total->high, total->reminders, total->limit_changes, trial->delayed, median / MINUTE_MS,
           ninth / MINUTE_MS, trial->delays[trial->delayed ? trial->delayed - 1 : 0] / MINUTE_MS);
}

static bool table_report(struct table *table)
{
    qsort(table->rows, table->count, sizeof *table->rows, row_compare);
    struct trial *trials = memory_new(REPLAY_CHOICES * sizeof *trials);
    for (int i = 0; i < REPLAY_CHOICES; i++)
        trials[i].delays = memory_new((table->count * CONDITION_NEWS2 + 1) * sizeof(int64_t));
    struct tallies tallies = {0};
    for (size_t done = 0; done < table->count;)
        done += stay_replay(trials, table->rows + done, table->count - done, &tallies);

    printf("%zu readings of %ld patients, with %ld values beyond a limit\n", table->count,
           tallies.patients, tallies.beyond);
    printf("%ld medium alarms went on to become critical. \"Later\" is how many of them a choice "
           "made\n"
           "heard later, and the last three columns by how many minutes.\n\n",
           trials->turned_critical);
    printf("%-17s %7s %7s %6s %9s %7s %6s %7s %7s %7s\n", "choice", "medium", "fewer", "high",
           "reminders", "changes", "later", "median", "p90", "most");
    long uncovered = 0;
    for (int i = 0; i < REPLAY_CHOICES; i++) {
        trial_print(&trials[i], replay_choices[i].name, &trials->total);
        uncovered += trials[i].uncovered;
        free(trials[i].delays);
    }
    printf("\n%ld critical values, %ld without an open high-priority alarm\n", tallies.critical,
           uncovered);
    free(trials);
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
