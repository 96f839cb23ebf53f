/* What a column's heading says that it holds, in whatever language. */
#pragma once

#include "daemon/formats/csv/dates.h"
#include "proto/vital.h"

/* The vitals come first, under their own numbers. */
enum meaning {
    MEANING_PRESSURES = VITAL_COUNT, /* as in 120/80 */
    MEANING_TIME,                    /* a date, a time of day or both: the cells will tell */
    MEANING_YEAR,
    MEANING_MONTH,
    MEANING_DAY,
    MEANING_HOUR,
    MEANING_MINUTE,
    MEANING_ZONE,
    MEANING_UNIT,
    MEANING_FLAGS,
    MEANING_IRREGULAR,
    MEANING_MOVEMENT,
    MEANING_VERDICT,
    MEANING_PERSON,
    MEANING_OTHER, /* known to be of no use */
    MEANING_UNKNOWN,
};

/* The graver, the greater. */
enum {
    HEADING_VAGUE = 1 << 0,   /* "High" */
    HEADING_DERIVED = 1 << 1, /* "Average systolic", "Date created" */
    HEADING_EMPTY = 1 << 2,   /* no number stands below it */
    HEADING_DOUBTS_END = 1 << 3,
};

struct heading {
    int meaning;
    unsigned doubts; /* of the columns with one meaning, those with the least are used */
    bool kilopascals, fahrenheit, utc;
    enum date_order order; /* as in "Date (dd/mm/yyyy)" */
};

struct heading heading_read(const char *text);
