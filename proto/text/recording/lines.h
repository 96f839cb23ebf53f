/* The lines of a recording, and their cells. */
#pragma once

#include "proto/text/span.h"

enum { CELLS_MAX = 32 };

/* The lines still to be read, and the number of the last one that was. */
struct lines {
    struct span rest;
    size_t number;
};

/* A line's cells, trimmed and unquoted, without the empty ones at its end. */
struct cells {
    struct span cell[CELLS_MAX];
    int count;
};

/* Takes the next line that is not blank, without any comment mark. False at the end. */
bool lines_next(struct lines *lines, struct span *line, bool *is_comment);

/* The same, passing over comments. */
bool lines_next_row(struct lines *lines, struct span *line);

/* Cells past CELLS_MAX are left out. */
void cells_split(struct cells *cells, struct span line, char separator);
