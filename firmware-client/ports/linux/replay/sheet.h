/* CSV text, a row of cells at a time. */
#pragma once

#include "proto/text/span.h"

enum { SHEET_COLUMNS_MAX = 256 };

/* Start with `rest` set and all else zero, and end with sheet_clear(). */
struct sheet {
    struct span rest;
    unsigned line; /* the number of the last one taken */
    char separator;
    char *cells[SHEET_COLUMNS_MAX]; /* of the last row, trimmed */
    int cell_count;
    bool row_ended;
};

/* Takes a line. There is one while `rest.start` is set. */
struct span sheet_next_line(struct sheet *sheet);

/* Splits the row that starts with `line`. If `may_continue`, it takes more lines while a quoted
 * cell stays open. Empty cells at the end are dropped. False if its quotes do not pair up. */
bool sheet_split(struct sheet *sheet, struct span line, bool may_continue);

/* Releases the cells. */
void sheet_clear(struct sheet *sheet);
