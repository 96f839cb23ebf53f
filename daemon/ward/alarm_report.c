#include "daemon/ward/alarm_report.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"

static struct report_row *row_of(struct report_rows *rows, int64_t key, const char *ward,
                                 const char *bed)
{
    for (struct report_row *row = rows->at; rows->count && row < rows->at + rows->count; row++)
        if (row->key == key && text_equal(row->bed, bed) && text_equal(row->ward, ward))
            return row;
    rows->at = memory_grow(rows->at, &rows->capacity, rows->count + 1, sizeof *rows->at);
    struct report_row *row = &rows->at[rows->count++];
    *row = (struct report_row){.key = key};
    TEXT_COPY(row->ward, ward);
    TEXT_COPY(row->bed, bed);
    return row;
}

static void row_count(struct report_row *row, enum priority priority)
{
    row->soundings[priority]++;
    row->total++;
}

static struct period day_around(int64_t time)
{
    return bucket_around(bucket_size_named("1d"), time);
}

static void sounding_add(struct alarm_report *report, const struct alarm_moment *moment)
{
    row_count(&report->all, moment->priority);
    row_count(row_of(&report->days, day_around(moment->time).start, "", ""), moment->priority);
    row_count(row_of(&report->conditions, moment->condition, "", ""), moment->priority);
    if (*moment->bed)
        row_count(row_of(&report->beds, 0, moment->ward, moment->bed), moment->priority);
    report->reminders += moment->event == ALARM_WORSENED && moment->priority == PRIORITY_HIGH &&
                         !moment->by_reading && condition_facts(moment->condition)->clinical;
    if (!report->sounding_since)
        report->sounding_since = moment->time;
    report->sounding_as = moment->priority;
}

void alarm_report_add(struct alarm_report *report, const struct alarm_moment *moment)
{
    if (moment->alarm != report->alarm)
        report->sounding_since = 0;
    report->alarm = moment->alarm;
    bool within = moment->time >= report->period.start && moment->time < report->period.end;
    if (within && (moment->event == ALARM_RAISED || moment->event == ALARM_WORSENED))
        sounding_add(report, moment);
    if (moment->event != ALARM_ACKNOWLEDGED || !report->sounding_since)
        return;
    struct waits *waits = &report->waits[report->sounding_as];
    waits->at = memory_grow(waits->at, &waits->capacity, waits->count + 1, sizeof *waits->at);
    waits->at[waits->count++] =
        moment->time > report->sounding_since ? moment->time - report->sounding_since : 0;
    report->sounding_since = 0;
}

static int numbers_compare(const void *first, const void *second)
{
    const int64_t *a = first, *b = second;
    return (*a > *b) - (*a < *b);
}

static int keys_compare(const void *first, const void *second)
{
    const struct report_row *a = first, *b = second;
    return numbers_compare(&a->key, &b->key);
}

static int noise_compare(const void *first, const void *second)
{
    const struct report_row *a = first, *b = second;
    int order = numbers_compare(&b->total, &a->total);
    order = order ? order : keys_compare(a, b);
    order = order ? order : strcmp(a->ward, b->ward);
    return order ? order : strcmp(a->bed, b->bed);
}

static void sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *))
{
    if (count)
        qsort(items, count, size, compare);
}

void alarm_report_finish(struct alarm_report *report)
{
    for (int64_t time = report->period.start; time < report->period.end;
         time = day_around(time).end)
        row_of(&report->days, day_around(time).start, "", "");
    sort(report->days.at, report->days.count, sizeof(struct report_row), keys_compare);
    sort(report->beds.at, report->beds.count, sizeof(struct report_row), noise_compare);
    sort(report->conditions.at, report->conditions.count, sizeof(struct report_row), noise_compare);
    for (struct waits *waits = report->waits; waits < report->waits + PRIORITY_COUNT; waits++)
        sort(waits->at, waits->count, sizeof *waits->at, numbers_compare);
}

int64_t alarm_report_wait(const struct waits *waits, int percent)
{
    assert(waits->count && percent > 0 && percent <= 100);
    return waits->at[(waits->count * (size_t)percent + 99) / 100 - 1];
}

void alarm_report_free(struct alarm_report *report)
{
    free(report->days.at);
    free(report->beds.at);
    free(report->conditions.at);
    for (int priority = 0; priority < PRIORITY_COUNT; priority++)
        free(report->waits[priority].at);
}
