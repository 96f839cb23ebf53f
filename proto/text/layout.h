/* How a recording is laid out: where its rows start, what parts their cells, and what each column
 * holds. Only recording.c needs this. */
#pragma once

#include "proto/signal.h"
#include "proto/text/writer.h"

enum { LAYOUT_COLUMNS_MAX = 32, LAYOUT_NO_COLUMN = -1 };

/* The lines still to be read, and the number of the last one that was. */
struct lines {
    struct span rest;
    size_t number;
};

/* A line's cells, trimmed and unquoted, without the empty ones at its end. */
struct cells {
    struct span cell[LAYOUT_COLUMNS_MAX];
    int count;
};

struct layout {
    struct lines rows;
    struct span header; /* empty if there is none */
    char separator;     /* a space stands for any run of blanks */
    int columns;
    int time_column; /* or LAYOUT_NO_COLUMN */
    int value_column;
    double time_unit;  /* in seconds; 0 where the header does not say */
    double value_unit; /* in the signal's own unit */
    enum signal_kind signal;
};

/* Takes the next line that is neither blank nor a comment. False at the end. */
bool lines_next_row(struct lines *lines, struct span *line);

/* Cells past LAYOUT_COLUMNS_MAX are left out. */
void cells_split(struct cells *cells, struct span line, char separator);

/* Works out the layout of `text`. `expected` is the signal to prefer, and to assume where the
 * header names none. On failure, says why in `problem`. */
bool layout_detect(struct layout *layout, struct span text, enum signal_kind expected,
                   struct writer *problem);
