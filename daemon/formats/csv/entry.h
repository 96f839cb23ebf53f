/* One reading as a row of a table gives it, before its date's order is known. */
#pragma once

#include "daemon/formats/csv/table.h"
#include "daemon/ward/observations.h"

enum { ENTRY_DROPS_MAX = MEANING_OTHER + VITAL_COUNT };

struct entry {
    struct sent_reading sent; /* its values and flags; or its fault */
    struct written_time time;
    const char *date, *zone;        /* the cells, or "" */
    const char *cells[VITAL_COUNT]; /* that the values came from */
    const char *by;                 /* who entered it, or "" */
    bool suspect;                   /* an export of ours says so */

    struct drop {
        const char *what, *cell, *fault;
    } drops[ENTRY_DROPS_MAX]; /* cells that the reading goes without */
    int drop_count;
};

/* `above` is the last date of the table so far, which a row with a time of day alone continues; it
 * starts as {0}. False if the row holds no value in these columns. */
bool entry_read(struct entry *entry, const struct table *table, const struct column_set *set,
                const struct row *row, struct written_time *above);

/* Records a fault as: the date "31/31" is not understood. */
void entry_fail(struct entry *entry, const char *what, const char *cell, const char *fault);

/* The same for a cell whose loss need not cost the rest. The texts must outlast the entry. */
void entry_drop(struct entry *entry, const char *what, const char *cell, const char *fault);
