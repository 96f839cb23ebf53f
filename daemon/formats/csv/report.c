#include "daemon/formats/csv/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "proto/text/writer.h"

struct quoted quoted(const char *cell)
{
    struct quoted result;
    struct writer writer = writer_start(result.text, sizeof result.text);
    writer_excerpt(&writer, span_of(cell));
    return result;
}

void samples_add(struct samples *samples, const struct row *row)
{
    for (int i = 0; i < row->count; i++) {
        const char **cells = samples->cells[i];
        if (!*row->cell[i] || cells[REPORT_SAMPLES - 1])
            continue;
        while (*cells && !text_equal(*cells, row->cell[i]))
            cells++;
        *cells = row->cell[i];
    }
}

/* It may be printed on a terminal, so it gets no control characters. */
static void cell_copy(char *to, size_t room, const char *cell)
{
    text_copy(to, room, cell);
    for (unsigned char *at = (unsigned char *)to; *at; at++)
        if (*at == 0xC2 && at[1] < 0xA0)
            at[0] = at[1] = ' ';
        else if (*at < ' ' || *at == 0x7F)
            *at = ' ';
}

static bool column_is_listed(const struct report *report, const struct report_column *column)
{
    for (size_t i = 0; i < report->column_count; i++) {
        const struct report_column *other = &report->columns[i];
        if (other->number == column->number && other->use == column->use &&
            text_equal(other->title, column->title))
            return true;
    }
    return false;
}

void report_columns(struct report *report, const struct table *table, const struct samples *samples,
                    struct problem *problem)
{
    for (int i = 0; i < SHEET_COLUMNS_MAX; i++) {
        struct report_column column = {
            .line = table->line, .number = i + 1, .use = table_column_use(table, i)};
        cell_copy(column.title, sizeof column.title, table->titles[i]);
        for (int n = 0; n < REPORT_SAMPLES; n++)
            cell_copy(column.samples[n], sizeof column.samples[n], samples->cells[i][n]);
        if ((!*column.title && !*column.samples[0]) || column_is_listed(report, &column))
            continue;
        if (report->column_count == REPORT_COLUMNS_MAX) {
            problem_set(problem, PROBLEM_TOO_LARGE,
                        "The file's tables have more than %d columns between them",
                        REPORT_COLUMNS_MAX);
            return;
        }
        report->columns = memory_grow(report->columns, &report->column_capacity,
                                      report->column_count + 1, sizeof column);
        report->columns[report->column_count++] = column;
    }
}

static struct remark *remark_add(struct remarks *remarks, size_t line)
{
    remarks->items =
        memory_grow(remarks->items, &remarks->capacity, remarks->count + 1, sizeof *remarks->items);
    struct remark *remark = &remarks->items[remarks->count++];
    *remark = (struct remark){.line = line, .count = 1};
    return remark;
}

void report_drop(struct report *report, size_t line, const char *what, const char *cell,
                 const char *fault)
{
    if (report->dropped++ >= REPORT_DROPS_MAX)
        return;
    struct remark *drop = remark_add(&report->drops, line);
    snprintf(drop->text, sizeof drop->text, "%s %s %s, and was dropped.", what, quoted(cell).text,
             fault);
}

void report_notice(struct report *report, size_t line, const char *format, ...)
{
    struct remarks *notices = &report->notices;
    char text[sizeof notices->items->text - 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    struct remark notice;
    snprintf(notice.text, sizeof notice.text, "%s.", text);
    size_t at = 0;
    while (at < notices->count && !text_equal(notices->items[at].text, notice.text))
        at++;
    if (at >= REPORT_NOTICES_MAX) {
        at = REPORT_NOTICES_MAX;
        TEXT_COPY(notice.text, "There are more notices than can be listed.");
    }
    if (at < notices->count) {
        notices->items[at].count++;
        return;
    }
    struct remark *added = remark_add(notices, line);
    TEXT_COPY(added->text, notice.text);
}

void report_free(struct report *report)
{
    free(report->columns);
    free(report->drops.items);
    free(report->notices.items);
}
