/* What the names in a table's header mean to a replay. The words are not those of an import or a
 * recording: here "cuff" names a device, and a name with any unknown word is not read. */
#pragma once

#include "proto/text/span.h"
#include "proto/vital.h"

/* The roles below VITAL_COUNT are the vitals. */
enum column_role {
    COLUMN_DEVICE = VITAL_COUNT,
    COLUMN_PATIENT,
    COLUMN_TIME,
    COLUMN_MRN,
    COLUMN_UNIT,
    COLUMN_SIGNAL, /* samples: the file is a recording, not a table */
    COLUMN_OTHER,
};

enum column_unit { UNIT_USUAL, UNIT_KPA, UNIT_FAHRENHEIT, UNIT_SECONDS, UNIT_MILLISECONDS };

struct column {
    int role; /* an enum vital or an enum column_role */
    enum column_unit unit;
};

/* Every word of a name must fit its role, so "Pulse (bpm)" is the pulse and "pulse pressure" is
 * COLUMN_OTHER. */
struct column column_named(struct span name);

/* Whether a name of COLUMN_OTHER is that of a person, or of a date. */
bool column_names_person(struct span name);
bool column_names_date(struct span name);
