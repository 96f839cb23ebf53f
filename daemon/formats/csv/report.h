/* How a file was read, for its sender to check: what each column was taken as, and all that was
 * left out or assumed. No list of words is complete, so this is what keeps a misreading in view. */
#pragma once

#include "daemon/base/problem.h"
#include "daemon/formats/csv/table.h"

enum {
    REPORT_COLUMNS_MAX = 1024,
    REPORT_DROPS_MAX = 1000,
    REPORT_NOTICES_MAX = 100,
    REPORT_SAMPLES = 3,
    REPORT_CELL_SIZE = 64,
};

struct remark {
    size_t line, count; /* the first line that it is true of, and how many it is */
    char text[256];
};

struct remarks {
    struct remark *items; /* by line */
    size_t count, capacity;
};

/* Starts as {0}. */
struct report {
    struct report_column {
        size_t line;     /* of its header. One like an earlier table's is not given again */
        int number;      /* from 1 */
        const char *use; /* from table_column_use() */
        char title[2 * REPORT_CELL_SIZE], samples[REPORT_SAMPLES][REPORT_CELL_SIZE];
    } * columns;
    size_t column_count, column_capacity;

    size_t dropped;
    struct remarks drops; /* the first REPORT_DROPS_MAX of those */
    struct remarks notices;
};

/* The first few different cells of each column. Starts as {0}, and points into the sheet. */
struct samples {
    const char *cells[SHEET_COLUMNS_MAX][REPORT_SAMPLES];
};

void samples_add(struct samples *samples, const struct row *row);

/* Adds each column that has a heading or a cell. Fails beyond REPORT_COLUMNS_MAX. */
void report_columns(struct report *report, const struct table *table, const struct samples *samples,
                    struct problem *problem);

/* Notes a value that its reading was stored without, as: Pulse "7o" is not a number. */
void report_drop(struct report *report, size_t line, const char *what, const char *cell,
                 const char *fault);

/* Notices with the same text are counted, and given once. */
void report_notice(struct report *report, size_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

void report_free(struct report *report);

/* The start of a cell, in quotes and on one line, for a message. */
struct quoted {
    char text[128];
};
struct quoted quoted(const char *cell);
