/* Numbers as people and spreadsheets write them, whatever the locale. */
#pragma once

#include "proto/text/span.h"

/* Reads all of `text`, less the blanks around it, as a finite number: an optional sign (also the
 * typographer's minus), digits with one decimal point or comma, and an optional exponent. A mark is
 * always the decimal mark: thousands separators are not taken. Up to 308 digits count. */
bool number_parse(struct span text, double *value);

/* "1,024" alone is ambiguous, but its column shows what it is: among "998" and "1,100" it is
 * thousands, and among "0,998" or "1,1" it is a fraction. Start with this zeroed. */
struct number_column {
    size_t doubtful_line; /* of the first cell like "1,024" */
    bool has_hundreds;    /* a cell like "998" or "60" */
    bool has_no_groups;   /* a cell that could not stand among grouped thousands */
};

/* Notes a trimmed cell that number_parse() has taken. */
void number_column_note(struct number_column *column, struct span cell, size_t line);

/* The line of a cell that seems to hold a thousands separator, or 0. */
size_t number_column_doubt(const struct number_column *column);

#define NUMBER_COLUMN_ADVICE "a number seems to have a thousands separator: save it without"

/* Whether a trimmed cell is a usual way to say "no value": empty, "-", "NA", "NaN", "null"... */
bool number_absent(struct span cell);

/* Reads a moment as seconds: a number, [H:]M:S with any fraction, or an RFC 3339 time, which counts
 * from 1970. `*is_clock` is false for the plain number, whose unit may be another. */
bool moment_parse(struct span text, double *seconds, bool *is_clock);
