/* Which columns of a sheet hold what. A heading proposes, and the cells below it must agree. */
#pragma once

#include "daemon/formats/csv/headings.h"
#include "daemon/formats/csv/sheet.h"

enum { TABLE_SETS_MAX = 12, NO_COLUMN = -1 };

/* The columns of one reading. A diary may have several in a row, for morning and evening. */
struct column_set {
    int of[MEANING_OTHER]; /* by meaning; that of MEANING_TIME holds the date */
    int clock;
};

/* A header and the rows below it, as far as the next header. */
struct table {
    size_t first, end; /* of its rows in the sheet */
    struct heading headings[SHEET_COLUMNS_MAX];
    struct column_set sets[TABLE_SETS_MAX];
    int set_count; /* 0 if it is not a table of readings */
    bool names_pressures;
};

/* Finds the next table from `table->end` on, which starts as 0. False if there is none. */
bool table_next(const struct sheet *sheet, struct table *table);

/* Whether a cell has a digit, without which it holds neither a date nor a value. */
bool cell_has_digit(const char *cell);
