/* The readings in a file that an app or a spreadsheet saved. docs/import.md says what is taken.
 * Safe on any thread. */
#pragma once

#include "daemon/base/problem.h"
#include "daemon/formats/csv/report.h"
#include "daemon/ward/imports.h"
#include "proto/text/span.h"

enum { LOGBOOK_FILE_MAX = 32 * 1024 * 1024 };

struct logbook_options {
    enum date_order order; /* ORDER_UNKNOWN leaves it to the file */
    struct table_hints columns;
    const char *person; /* whose rows to take from a file of several people's, or NULL */
    int64_t now;
};

/* Adds the file's readings and refused lines to `history`, and finishes it. `report` gets how the
 * file was read. False if the file as a whole cannot be read. */
bool logbook_read(struct history *history, struct report *report, struct span file,
                  const struct logbook_options *options, struct problem *problem);
