/* A CSV table of readings, one to a row, under a header that names a time and at least one vital.
 * Values are not judged here: that is the station's job. */
#pragma once

#include "proto/text/span.h"
#include "proto/vital.h"

#include <stdint.h>

enum { TABLE_ROWS_MAX = 1000000, TABLE_NOTE_SIZE = 200, TABLE_IGNORED_SIZE = 16 * 1024 };

struct table_row {
    char *device; /* NULL if the table has no such column */
    char *mrn;    /* or NULL */
    int64_t time; /* ms: an instant if the table is dated, else from any origin */
    int32_t values[VITAL_COUNT];
    unsigned given; /* the vitals whose cells were not empty */
    unsigned line;
};

struct table {
    struct table_row *rows; /* by time, then by line */
    size_t count;
    bool dated;
    char ignored[TABLE_IGNORED_SIZE]; /* the names of the columns that mean nothing here */
    char problem[TABLE_NOTE_SIZE];
};

enum table_result {
    TABLE_READ,
    TABLE_BAD,    /* `problem` says why */
    TABLE_ABSENT, /* there is no such header: this may be a recording */
};

/* Reads text that came from text_decode(). Call table_free() whatever the result. */
enum table_result table_read(struct table *table, struct span text);
void table_free(struct table *table);
