/* The rows are read twice: first for what only the whole file can show, then for their readings. */
#include "daemon/formats/csv/logbook.h"

#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/problem.h"
#include "daemon/base/zone.h"
#include "daemon/formats/csv/dates.h"
#include "daemon/formats/csv/entry.h"
#include "daemon/formats/csv/people.h"
#include "daemon/formats/cuffs.h"
#include "daemon/ward/readings.h"
#include "proto/text/encoding.h"

/* Whether 03/04/2025 is in March or April: the whole file must show it, or its sender say. */

/* What a whole file shows of its order. Starts as {0}. */
struct order_evidence {
    int64_t count;
    int64_t fits[ORDER_COUNT];
    int least[3], most[3];
    bool matters; /* some day differs from its month */
};

static void order_evidence_add(struct order_evidence *evidence, const struct written_time *time)
{
    bool fits[ORDER_COUNT] = {0}, any = false;
    int64_t local;
    for (int order = ORDER_DMY; !time->order && order < ORDER_COUNT; order++)
        any |= fits[order] = written_time_local(time, order, &local);
    if (!any)
        return;
    for (int order = ORDER_DMY; order < ORDER_COUNT; order++)
        evidence->fits[order] += fits[order];
    for (int i = 0; i < 3; i++) {
        if (!evidence->count || time->date[i] < evidence->least[i])
            evidence->least[i] = time->date[i];
        if (time->date[i] > evidence->most[i])
            evidence->most[i] = time->date[i];
    }
    evidence->matters |= time->date[0] != time->date[1];
    evidence->count++;
}

/* 25/03/01, 25/03/02 and 25/03/09 could be one day in each of three years, but hardly are. */
static bool year_may_lead(const struct order_evidence *evidence)
{
    return evidence->fits[ORDER_YMD] == evidence->count &&
           evidence->most[2] - evidence->least[2] > evidence->most[0] - evidence->least[0];
}

/* Settles `*order`, or checks it if it is given. It never guesses. */
static bool order_settle(const struct order_evidence *evidence, enum date_order *order,
                         struct problem *problem)
{
    bool day_first = evidence->fits[ORDER_DMY] == evidence->count;
    bool month_first = evidence->fits[ORDER_MDY] == evidence->count;
    if (*order && evidence->fits[*order] < evidence->count && (day_first || month_first))
        return problem_set(problem, PROBLEM_INVALID, "dates=%s does not fit this file, and %s does",
                           date_order_names[*order], day_first ? "dmy" : "mdy");
    if (*order)
        return true;
    if (year_may_lead(evidence))
        return problem_set(problem, PROBLEM_INVALID,
                           "The year cannot be told from the day in this file's dates. Say which "
                           "comes first with dates=ymd, dates=dmy or dates=mdy");
    if (day_first == month_first && (evidence->matters || !day_first))
        return problem_set(problem, PROBLEM_INVALID,
                           "%s. Say which comes first with dates=dmy or dates=mdy",
                           day_first ? "Day and month cannot be told apart in this file's dates"
                                     : "Some dates have the day first, and some the month");
    *order = day_first ? ORDER_DMY : ORDER_MDY;
    return true;
}

/* The file, table by table. */

enum { SAMPLE_SIZE = 64 * 1024, TABLES_MAX = 10000 };

struct logbook {
    const struct logbook_options *options;
    struct history *history;
    struct report *report;
    struct problem *problem;
    struct sheet sheet;
    bool keeping; /* this is the second reading */

    struct order_evidence evidence;
    enum date_order order;
    struct people people;
    struct zone zone; /* the last one named */
};

/* A header with nothing below it is an empty log, but only where nothing else is. */
static bool sheet_has_log(const struct logbook *book, bool *names_pressures)
{
    for (struct table table = {0}; table_next(&book->sheet, &book->options->columns, &table);) {
        *names_pressures |= table.names_pressures;
        if (table.set_count || (table.names_pressures && book->sheet.count == 1 && table.first))
            return true;
    }
    return false;
}

/* The separator is the one with which the start of the file makes sense. */
static bool sheet_open(struct logbook *book, struct span text)
{
    struct span sample = {text.start, text.size < SAMPLE_SIZE ? text.size : SAMPLE_SIZE};
    bool names_pressures = false;
    for (const char *separator = "\t;,| "; *separator; separator++) {
        sheet_read(&book->sheet, sample, *separator);
        bool found = sheet_has_log(book, &names_pressures);
        sheet_free(&book->sheet);
        if (found) {
            sheet_read(&book->sheet, text, *separator);
            return true;
        }
    }
    return problem_set(book->problem, PROBLEM_INVALID,
                       names_pressures
                           ? "No column holds dates with a day, a month and a year, such as "
                             "2026-03-01 08:15"
                           : "No header names the systolic and diastolic pressures. Add one, or "
                             "name the columns as in columns=date,time,sys,dia,pulse");
}

static void entry_date(struct logbook *book, struct entry *entry)
{
    int64_t local, offset = entry->time.offset, *time = &entry->sent.time;
    if (!written_time_local(&entry->time, book->order, &local))
        entry_fail(entry, "The date", entry->date, "does not exist");
    else if (entry->time.has_offset || (*entry->zone && written_offset_parse(entry->zone, &offset)))
        *time = local - offset;
    else if (!*entry->zone)
        *time = zone_from_local(local, local - DAY_MS);
    else if (zone_open(&book->zone, entry->zone))
        *time = zone_instant(&book->zone, local, local - DAY_MS);
    else
        entry_fail(entry, "The zone", entry->zone, "is not known");
}

/* The values that validation will not keep. */
static void impossible_drop(struct entry *entry)
{
    struct reading reading = {0};
    reading_validate(&reading, &entry->sent);
    const double *values = entry->sent.values;
    bool crossed = values[VITAL_SYS] != 0 && values[VITAL_SYS] <= values[VITAL_DIA];
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        const char *fault = crossed && vital == VITAL_SYS   ? "is not above the diastolic"
                            : crossed && vital == VITAL_DIA ? "is not below the systolic"
                                                            : "is not a possible value";
        if (entry->cells[vital] && !reading.values[vital])
            entry_drop(entry, vital_label(vital), entry->cells[vital], fault);
    }
}

/* For a reading whose time of day is missing or in doubt. */
static void clock_mention(struct logbook *book, const struct table *table,
                          const struct written_time *time, size_t line)
{
    if (time->strange_word && written_clock_is_open(time))
        report_notice(book->report, line,
                      "A word before the time was not understood, so the time was taken as on a "
                      "24-hour clock");
    if (time->has_clock)
        return;
    for (int i = 0; i < SHEET_COLUMNS_MAX; i++) {
        int meaning = table->headings[i].meaning;
        if ((meaning == MEANING_TIME || meaning == MEANING_DAY_PART) &&
            !table_column_use(table, i)) {
            report_notice(book->report, line,
                          "The column %s was not understood as a time of day, so readings were "
                          "filed at midnight",
                          quoted(table->titles[i]).text);
            return;
        }
    }
    report_notice(book->report, line, "Readings with no time of day were filed at midnight");
}

static void entry_keep(struct logbook *book, const struct table *table, struct entry *entry,
                       size_t line)
{
    size_t rejected = book->history->rejected;
    if (!*entry->sent.fault)
        entry_date(book, entry);
    if (!history_add(book->history, &entry->sent, entry->suspect, entry->by, line,
                     book->options->now))
        problem_set(book->problem, PROBLEM_TOO_LARGE, "The file has more than %d readings",
                    HISTORY_READINGS_MAX);
    if (book->history->rejected > rejected)
        return;
    impossible_drop(entry);
    for (const struct drop *drop = entry->drops; drop < entry->drops + entry->drop_count; drop++)
        report_drop(book->report, line, drop->what, drop->cell, drop->fault);
    clock_mention(book, table, &entry->time, line);
}

/* False if the row gives no reading. */
static bool row_read(struct logbook *book, const struct table *table, const struct row *row,
                     struct written_time *above)
{
    bool any = false, wanted = people_want(&book->people, table, row);
    for (int i = 0; i < table->set_count; i++) {
        struct entry entry;
        if (!entry_read(&entry, table, &table->sets[i], row, above))
            continue;
        if (!wanted) {
            if (book->keeping)
                report_notice(book->report, row->line, "Readings that do not name %s were left out",
                              quoted(book->options->person).text);
            return false;
        }
        any = true;
        if (book->keeping)
            entry_keep(book, table, &entry, row->line);
        else if (entry.time.has_date)
            order_evidence_add(&book->evidence, &entry.time);
        if (!book->keeping && !*entry.sent.fault)
            people_check(&book->people, table, row, book->problem);
    }
    return any;
}

static void rows_read(struct logbook *book, const struct table *table)
{
    struct written_time above = {0};
    struct samples samples = {0};
    for (size_t index = table->first; index < table->end && !book->problem->kind; index++) {
        struct row row;
        sheet_row(&book->sheet, index, &row);
        bool label = people_take_label(&book->people, table, &row);
        bool taken = !label && row_read(book, table, &row, &above);
        if (!book->keeping)
            continue;
        book->history->skipped += !taken;
        if (!label && people_want(&book->people, table, &row))
            samples_add(&samples, &row);
    }
    /* The upper row of a header of two is no table. */
    if (book->keeping && (table->end > table->first || book->sheet.count == 1))
        report_columns(book->report, table, &samples, book->problem);
}

/* Below a log, a header may be a mere remark, so what it hides counts as refused. */
static void table_mention(struct logbook *book, const struct table *table, bool below_log)
{
    size_t rows = table->end - table->first;
    if (table->set_count > 1)
        report_notice(book->report, table->line, "Each row was taken as %d readings of one person",
                      table->set_count);
    for (int i = 0; i < SHEET_COLUMNS_MAX; i++)
        if (table->may_name_people[i])
            report_notice(book->report, table->line,
                          "Column %d, %s, was ignored. If it tells people apart, do not import the "
                          "file as it is",
                          i + 1, quoted(table->titles[i]).text);
    if (table->set_count || !rows)
        return;
    if (table->is_other || !below_log) {
        report_notice(book->report, table->line,
                      "A table that is not a log of pressures was skipped");
        return;
    }
    struct sent_reading sent = {0};
    sent_reading_fail(&sent,
                      "This looks like the header of something other than readings, so the %zu "
                      "rows below it were skipped",
                      rows);
    history_add(book->history, &sent, false, "", table->line, book->options->now);
}

static void preamble_read(struct logbook *book, const struct table *table)
{
    struct row row;
    for (size_t index = 0; index < table->first; index++) {
        sheet_row(&book->sheet, index, &row);
        if (row.line >= table->line)
            return;
        people_take_label(&book->people, table, &row);
        if (book->keeping)
            report_notice(book->report, row.line, "What stands above the table was not imported");
    }
}

static void caption_read(struct logbook *book, const struct table *table)
{
    struct row row;
    if (table->first < 2)
        return;
    sheet_row(&book->sheet, table->first - 2, &row);
    if (!people_take_label(&book->people, table, &row))
        people_take_caption(&book->people, &row);
}

static void tables_read(struct logbook *book)
{
    const struct logbook_options *options = book->options;
    struct table table = {0};
    bool below_log = false;
    book->people = (struct people){.wanted = options->person, .hints = &options->columns};
    for (int count = 0; !book->problem->kind && table_next(&book->sheet, &options->columns, &table);
         count++) {
        if (count == TABLES_MAX)
            problem_set(book->problem, PROBLEM_TOO_LARGE, "The file has more than %d headers",
                        TABLES_MAX);
        if (!count)
            preamble_read(book, &table);
        caption_read(book, &table);
        if (book->keeping)
            table_mention(book, &table, below_log);
        below_log |= table.set_count > 0;
        rows_read(book, &table);
    }
}

bool logbook_read(struct history *history, struct report *report, struct span file,
                  const struct logbook_options *options, struct problem *problem)
{
    struct logbook book = {.options = options,
                           .history = history,
                           .report = report,
                           .problem = problem,
                           .order = options->order};
    char *text = memory_new(TEXT_DECODED_SIZE(file.size));
    size_t size;
    const char *fault = file.size ? text_decode(file.start, file.size, text, &size) : "it is empty";
    if (fault)
        problem_set(problem, PROBLEM_INVALID, "The file cannot be read as CSV: %s", fault);
    else
        sheet_open(&book, (struct span){text, size});
    free(text);
    tables_read(&book);
    if (options->person && !book.people.found)
        problem_set(problem, PROBLEM_INVALID, "No reading in the file names %s",
                    quoted(options->person).text);
    if (!problem->kind && book.evidence.count)
        order_settle(&book.evidence, &book.order, problem);
    if (book.sheet.overlong_line)
        report_notice(report, book.sheet.overlong_line, "Columns after the %dth were ignored",
                      SHEET_COLUMNS_MAX);
    book.keeping = true;
    tables_read(&book);
    history_finish(history);
    zone_close(&book.zone);
    sheet_free(&book.sheet);
    return !problem->kind;
}
