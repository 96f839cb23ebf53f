/* Whose readings a file holds. Two people's must never reach one chart, so whatever looks like an
 * identity has to be the same in every row that is taken. */
#pragma once

#include "daemon/base/problem.h"
#include "daemon/formats/csv/table.h"
#include "daemon/formats/csv/words.h"

enum { IDENTITIES_MAX = 32 };

/* Starts with `wanted` and `hints` set, and all else zero. It points into the sheet. */
struct people {
    const char *wanted; /* whose rows to take, or NULL for all */
    const struct table_hints *hints;
    bool found; /* a row has been taken */

    /* One for each heading, across all tables. */
    struct identity {
        char title[FOLDED_SIZE];
        const char *taken; /* in the first row that was taken, or NULL */
        const char *label; /* from the last line such as "Patient: A", or NULL */
    } identities[IDENTITIES_MAX];
    int count;
    bool too_many;
};

enum likeness { PEOPLE_UNLIKE, PEOPLE_POSSIBLE, PEOPLE_LIKELY };

/* How far a column's cells look like people's names or numbers, though its heading does not say. */
enum likeness column_likeness(const struct sheet *sheet, const struct table *table, int column);

/* If the row is a label such as "Patient: A", takes the rows below as that person's. */
bool people_take_label(struct people *people, const struct table *table, const struct row *row);

/* The same for a row just above a header, if it holds nothing but what may be a name. */
void people_take_caption(struct people *people, const struct row *row);

/* Whether the row is the wanted person's. */
bool people_want(const struct people *people, const struct table *table, const struct row *row);

/* Notes a row that is taken, and fails if it is not of the same person as those before. */
void people_check(struct people *people, const struct table *table, const struct row *row,
                  struct problem *problem);
