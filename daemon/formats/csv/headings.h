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
    MEANING_DAY_PART, /* AM or PM */
    MEANING_ZONE,
    MEANING_UNIT,
    MEANING_FLAGS,
    MEANING_IRREGULAR,
    MEANING_MOVEMENT,
    MEANING_LOOSE_CUFF,
    MEANING_VERDICT,
    MEANING_ON_OXYGEN, /* from here on, columns that only an export of ours has */
    MEANING_OXYGEN_FLOW,
    MEANING_CONSCIOUSNESS,
    MEANING_SPO2_SCALE,
    MEANING_ENTERED_BY,
    MEANING_OTHER, /* known to be of no use */
    MEANING_PERSON,
    MEANING_KEY, /* "ID": of a person or of the row, as the cells will tell */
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
    bool or_resp;          /* "RR" is a pressure to some, and respiration to others */
    bool yes_is_good;      /* "Cuff fit", unlike "Loose cuff" */
    enum date_order order; /* as in "Date (dd/mm/yyyy)" */
    enum day_part part;    /* as in "Evening systolic" */
};

/* The name of one of the meanings from MEANING_ON_OXYGEN up to MEANING_OTHER; else NULL. */
const char *heading_of_export(int meaning);

struct heading heading_read(const char *text);

/* Whether the heading is that of a person's name, number or the like. */
bool heading_names_person(const char *text);
