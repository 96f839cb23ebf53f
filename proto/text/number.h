/* Numbers as people and spreadsheets write them, whatever the locale. */
#pragma once

#include "proto/text/span.h"

/* Reads all of `text`, less the blanks around it, as a finite number: an optional sign (also the
 * typographer's minus), digits with one decimal point or comma, and an optional exponent. A mark is
 * always the decimal mark: thousands separators are not taken. */
bool number_parse(struct span text, double *value);

/* Whether a trimmed cell is a usual way to say "no value": empty, "-", "NA", "NaN", "null"... */
bool number_absent(struct span cell);

/* Reads a moment as seconds: a number, [H:]M:S with any fraction, or an RFC 3339 time, which counts
 * from 1970. `*is_clock` is false for the plain number, whose unit may be another. */
bool moment_parse(struct span text, double *seconds, bool *is_clock);
