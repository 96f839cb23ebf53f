/* The rows are read twice: first for what only the whole file can show, then for their readings. */
#include "daemon/formats/csv/logbook.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/zone.h"
#include "daemon/base/zone_file.h"
#include "daemon/formats/csv/date_order.h"
#include "daemon/formats/csv/entry.h"
#include "daemon/formats/cuff_messages.h"
#include "proto/text/encoding.h"

enum { SAMPLE_SIZE = 64 * 1024, TABLES_MAX = 10000 };

struct logbook {
    const struct logbook_options *options;
    struct history *history;
    struct problem *problem;
    struct sheet sheet;
    size_t added_lines; /* of a header that is not in the file */

    struct order_evidence evidence;
    enum date_order order;
    const char *person;
    struct zone_file zone; /* the last one named */
};

typedef void entry_visitor(struct logbook *book, struct entry *entry, size_t line);

/* A header with nothing below it is an empty log, but only where nothing else is. */
static bool sheet_has_log(const struct sheet *sheet, bool *names_pressures)
{
    for (struct table table = {0}; table_next(sheet, &table);) {
        *names_pressures |= table.names_pressures;
        if (table.set_count || (table.names_pressures && sheet->count == 1))
            return true;
    }
    return false;
}

static void sheet_cut(struct logbook *book, struct span text, char separator)
{
    struct buffer headed = {0};
    if (book->options->header) {
        buffer_printf(&headed, "%s\n", book->options->header);
        for (char *at = headed.data; (at = strchr(at, ',')); at++)
            *at = separator;
        buffer_add(&headed, text.start, text.size);
        text = (struct span){headed.data, headed.size};
        book->added_lines = 1;
    }
    sheet_free(&book->sheet);
    sheet_read(&book->sheet, text, separator);
    buffer_free(&headed);
}

/* The separator is the one with which the start of the file makes sense. */
static bool sheet_open(struct logbook *book, struct span text)
{
    struct span sample = {text.start, text.size < SAMPLE_SIZE ? text.size : SAMPLE_SIZE};
    bool names_pressures = false;
    for (const char *separator = "\t;,| "; *separator; separator++) {
        sheet_cut(book, sample, *separator);
        if (sheet_has_log(&book->sheet, &names_pressures)) {
            sheet_cut(book, text, *separator);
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

static void table_visit(struct logbook *book, const struct table *table, entry_visitor *visit)
{
    struct written_time above = {0};
    for (size_t index = table->first; index < table->end && !book->problem->kind; index++) {
        struct row row;
        sheet_row(&book->sheet, index, &row);
        bool any = false;
        for (int i = 0; i < table->set_count; i++) {
            struct entry entry;
            const char *wanted = book->options->person;
            if (!entry_read(&entry, table, &table->sets[i], &row, &above) ||
                (wanted && !text_equal(entry.person, wanted)))
                continue;
            any = true;
            visit(book, &entry, row.line - book->added_lines);
        }
        book->history->skipped += !any;
    }
}

/* Below a log, such a header may be a mere remark, so what it hides must not go unmentioned. */
static void table_refuse(struct logbook *book, const struct table *table, entry_visitor *visit)
{
    struct entry entry = {.person = ""};
    sent_reading_fail(&entry.sent,
                      "This looks like the header of something other than readings, so the %zu "
                      "rows below it were skipped",
                      table->end - table->first);
    struct row header;
    sheet_row(&book->sheet, table->first - 1, &header);
    visit(book, &entry, header.line - book->added_lines);
}

static void entries_visit(struct logbook *book, entry_visitor *visit)
{
    struct table table = {0};
    bool below_log = false;
    book->history->skipped = 0;
    for (int count = 0; !book->problem->kind && table_next(&book->sheet, &table); count++) {
        if (count == TABLES_MAX)
            problem_set(book->problem, PROBLEM_TOO_LARGE, "The file has more than %d headers",
                        TABLES_MAX);
        if (below_log && !table.set_count && table.end > table.first)
            table_refuse(book, &table, visit);
        below_log |= table.set_count > 0;
        table_visit(book, &table, visit);
    }
}

static void entry_survey(struct logbook *book, struct entry *entry, size_t line)
{
    if (entry->time.has_date)
        order_evidence_add(&book->evidence, &entry->time);
    if (!*entry->person || *entry->sent.fault)
        return;
    if (book->person && !text_equal(book->person, entry->person))
        problem_set(book->problem, PROBLEM_INVALID,
                    "The file holds more than one person's readings: \"%.64s\", and on line %zu "
                    "\"%.64s\". Say whose to take with person=NAME",
                    book->person, line, entry->person);
    book->person = entry->person;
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
    else if (!zone_file_open(&book->zone, entry->zone) ||
             !zone_file_from_local(&book->zone, local, time))
        entry_fail(entry, "The zone", entry->zone, "is not known");
}

static void entry_keep(struct logbook *book, struct entry *entry, size_t line)
{
    if (!*entry->sent.fault)
        entry_date(book, entry);
    if (!history_add(book->history, &entry->sent, entry->suspect, line, book->options->now))
        problem_set(book->problem, PROBLEM_TOO_LARGE, "The file has more than %d readings",
                    HISTORY_READINGS_MAX);
}

bool logbook_read(struct history *history, struct span file, const struct logbook_options *options,
                  struct problem *problem)
{
    struct logbook book = {
        .options = options, .history = history, .problem = problem, .order = options->order};
    char *text = memory_new(TEXT_DECODED_SIZE(file.size));
    size_t size;
    const char *fault = file.size ? text_decode(file.start, file.size, text, &size) : "it is empty";
    if (fault)
        problem_set(problem, PROBLEM_INVALID, "The file cannot be read as CSV: %s", fault);
    else
        sheet_open(&book, (struct span){text, size});
    free(text);
    entries_visit(&book, entry_survey);
    if (!problem->kind && book.evidence.count)
        order_settle(&book.evidence, &book.order, problem);
    entries_visit(&book, entry_keep);
    history_finish(history);
    zone_file_close(&book.zone);
    sheet_free(&book.sheet);
    return !problem->kind;
}
