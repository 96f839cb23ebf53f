/* Which columns of a sheet hold what. A heading proposes, and the cells below it must agree. */
#pragma once

#include "daemon/formats/csv/headings.h"
#include "daemon/formats/csv/sheet.h"

enum { TABLE_SETS_MAX = 12, NO_COLUMN = -1 };

/* The columns of one reading. A diary may have several in a row, for morning and evening. */
struct column_set {
    int of[MEANING_OTHER]; /* by meaning; that of MEANING_TIME holds the date */
    int clock;
    bool date_has_clock;
};

/* What the sender said of the columns. Each is a comma-separated list, or NULL. */
struct table_hints {
    const char *names;   /* for the first table, in place of its header if it has one */
    const char *ignored; /* headings, or numbers from 1 */
};

/* A header and the rows below it, as far as the next header. Starts as {0}. */
struct table {
    size_t first, end; /* of its rows in the sheet */
    size_t line;       /* of its header, or for want of one of its first row */
    struct heading headings[SHEET_COLUMNS_MAX];
    const char *titles[SHEET_COLUMNS_MAX];   /* the headings as the file has them */
    bool may_name_people[SHEET_COLUMNS_MAX]; /* too faintly to refuse the file for it */
    struct column_set sets[TABLE_SETS_MAX];
    int set_count; /* 0 if it is not a table of readings */
    bool names_pressures;
    bool is_other; /* plainly a log of something else, such as weights */
};

/* Finds the next table from `table->end` on. False if there is none. */
bool table_next(const struct sheet *sheet, const struct table_hints *hints, struct table *table);

/* Whether the sender said to ignore what has this title, or this number. 0 is no number. */
bool table_hints_bar(const struct table_hints *hints, const char *title, int number);

/* What a column is taken as, in the API's words: "sys", "date", "person". NULL if it is ignored. */
const char *table_column_use(const struct table *table, int column);
