/* How a recording is laid out: where its rows start, what parts their cells, and what each column
 * holds. */
#pragma once

#include "proto/signal.h"
#include "proto/text/recording/lines.h"
#include "proto/text/writer.h"

enum { LAYOUT_NO_COLUMN = -1 };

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

/* Works out the layout of `text`. `expected` is the signal to prefer, and to assume where the
 * header names none. On failure, says why in `problem`. */
bool layout_detect(struct layout *layout, struct span text, enum signal_kind expected,
                   struct writer *problem);
