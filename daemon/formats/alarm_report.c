#include "daemon/formats/alarm_report.h"

#include <math.h>
#include <string.h>

#include "daemon/base/zone.h"

static double bed_days(const struct alarm_report *report)
{
    return (double)report->bed_time / (double)DAY_MS;
}

static double per_bed_day(const struct alarm_report *report, int64_t count)
{
    return report->bed_time ? (double)count / bed_days(report) : NAN;
}

static const char *date_of(char text[RFC3339_SIZE], int64_t day)
{
    rfc3339_format(text, zone_to_local(day));
    text[strlen("2026-03-01")] = '\0';
    return text;
}

static void soundings_members(struct json *json, const struct report_row *row)
{
    for (int priority = PRIORITY_HIGH; priority; priority--)
        json_integer(json, priority_names[priority], row->soundings[priority]);
}

static void rows_json(struct json *json, const char *key, const struct alarm_report *report,
                      const struct report_rows *rows)
{
    json_array(json, key);
    for (size_t i = 0; i < rows->count; i++) {
        const struct report_row *row = &rows->at[i];
        json_object(json, NULL);
        if (rows == &report->days) {
            json_text(json, "date", date_of((char[RFC3339_SIZE]){0}, row->key));
        } else if (rows == &report->beds) {
            json_text_or_null(json, "ward", row->ward);
            json_text(json, "bed", row->bed);
        } else {
            json_text(json, "condition", condition_facts(row->key)->name);
            json_text(json, "title", condition_facts(row->key)->title);
        }
        soundings_members(json, row);
        json_object_end(json);
    }
    json_array_end(json);
}

static double wait_seconds(const struct waits *waits, int percent)
{
    return waits->count ? (double)alarm_report_wait(waits, percent) / SECOND_MS : NAN;
}

static void priorities_json(struct json *json, const struct alarm_report *report)
{
    json_array(json, "priorities");
    for (int priority = PRIORITY_HIGH; priority; priority--) {
        const struct waits *waits = &report->waits[priority];
        json_object(json, NULL);
        json_text(json, "priority", priority_names[priority]);
        json_integer(json, "soundings", report->all.soundings[priority]);
        json_number(json, "per_bed_day", per_bed_day(report, report->all.soundings[priority]), 2);
        json_integer(json, "acknowledged", (int64_t)waits->count);
        json_number(json, "median_s", wait_seconds(waits, 50), 0);
        json_number(json, "p90_s", wait_seconds(waits, 90), 0);
        json_object_end(json);
    }
    json_array_end(json);
}

void alarm_report_json(struct json *json, const char *ward, const struct alarm_report *report)
{
    json_object(json, NULL);
    json_text_or_null(json, "ward", ward);
    json_time(json, "from", report->period.start);
    json_time(json, "to", report->period.end);
    json_number(json, "bed_days", bed_days(report), 2);
    json_integer(json, "reminders", report->reminders);
    priorities_json(json, report);
    rows_json(json, "days", report, &report->days);
    rows_json(json, "beds", report, &report->beds);
    rows_json(json, "conditions", report, &report->conditions);
    json_array(json, "choices");
    for (int i = 0; i < REPLAY_CHOICES; i++) {
        const struct soundings *soundings = &report->replayed[i];
        json_object(json, NULL);
        json_text(json, "choice", replay_choices[i].name);
        json_integer(json, "medium", soundings->medium);
        json_integer(json, "spared", report->replayed->medium - soundings->medium);
        json_integer(json, "high", soundings->high);
        json_integer(json, "reminders", soundings->reminders);
        json_integer(json, "limit_changes", soundings->limit_changes);
        json_object_end(json);
    }
    json_array_end(json);
    json_object_end(json);
}

/* Quoted, and with an apostrophe before whatever a spreadsheet would take for a formula. */
static void cell_write(struct buffer *text, const char *cell)
{
    char first = cell[strspn(cell, " ")];
    buffer_printf(text, ",\"%s", first && strchr("=+-@", first) ? "'" : "");
    for (; *cell; cell++)
        buffer_add(text, *cell == '"' ? "\"\"" : cell, *cell == '"' ? 2 : 1);
    buffer_add_text(text, "\"");
}

/* `values` are by priority. One that is not finite is left empty. */
static void line_write(struct buffer *text, const char *part, const char *ward, const char *name,
                       const double values[PRIORITY_COUNT])
{
    buffer_add_text(text, part);
    cell_write(text, ward);
    cell_write(text, name);
    for (int priority = PRIORITY_HIGH; priority; priority--)
        if (isfinite(values[priority]))
            buffer_printf(text, ",%.12g", round(values[priority] * 100) / 100);
        else
            buffer_add_text(text, ",");
    buffer_add_text(text, "\r\n");
}

static void row_write(struct buffer *text, const char *part, const char *name,
                      const struct report_row *row)
{
    double values[PRIORITY_COUNT];
    for (int priority = 0; priority < PRIORITY_COUNT; priority++)
        values[priority] = (double)row->soundings[priority];
    line_write(text, part, row->ward, name, values);
}

static void totals_write(struct buffer *text, const struct alarm_report *report)
{
    double rates[PRIORITY_COUNT], medians[PRIORITY_COUNT], ninths[PRIORITY_COUNT];
    for (int priority = 0; priority < PRIORITY_COUNT; priority++) {
        rates[priority] = per_bed_day(report, report->all.soundings[priority]);
        medians[priority] = wait_seconds(&report->waits[priority], 50);
        ninths[priority] = wait_seconds(&report->waits[priority], 90);
    }
    row_write(text, "total", "soundings", &report->all);
    line_write(text, "total", "", "soundings a bed a day", rates);
    line_write(text, "total", "", "of them reminders",
               (double[]){NAN, NAN, NAN, (double)report->reminders});
    line_write(text, "seconds to acknowledge", "", "median", medians);
    line_write(text, "seconds to acknowledge", "", "90th percentile", ninths);
}

void alarm_report_csv(struct buffer *text, const struct alarm_report *report)
{
    buffer_add_text(text, "part,ward,name,high,medium,low\r\n");
    totals_write(text, report);
    for (size_t i = 0; i < report->days.count; i++)
        row_write(text, "day", date_of((char[RFC3339_SIZE]){0}, report->days.at[i].key),
                  &report->days.at[i]);
    for (size_t i = 0; i < report->beds.count; i++)
        row_write(text, "bed", report->beds.at[i].bed, &report->beds.at[i]);
    for (size_t i = 0; i < report->conditions.count; i++)
        row_write(text, "condition", condition_facts(report->conditions.at[i].key)->name,
                  &report->conditions.at[i]);
    for (int i = 0; i < REPLAY_CHOICES; i++) {
        const struct soundings *soundings = &report->replayed[i];
        line_write(text, "replayed", "", replay_choices[i].name,
                   (double[]){NAN, NAN, (double)soundings->medium,
                              (double)(soundings->high + soundings->reminders)});
    }
}
