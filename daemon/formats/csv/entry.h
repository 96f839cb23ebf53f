/* One reading as a row of a table gives it, before its date's order is known. */
#pragma once

#include "daemon/formats/csv/table.h"
#include "daemon/ward/reading.h"

struct entry {
    struct sent_reading sent; /* its values and flags; or its fault */
    struct written_time time;
    const char *date, *zone, *person; /* the cells, or "" */
    bool suspect;                     /* an export of ours says so */
};

/* `above` is the last date of the table so far, which a row with a time of day alone continues; it
 * starts as {0}. False if the row holds no value in these columns. */
bool entry_read(struct entry *entry, const struct table *table, const struct column_set *set,
                const struct row *row, struct written_time *above);

/* Records a fault as: the date "31/31" is not understood. */
void entry_fail(struct entry *entry, const char *what, const char *cell, const char *fault);
