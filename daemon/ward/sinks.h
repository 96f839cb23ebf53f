/* One thing to tell a system that keeps copies of readings. */
#pragma once

#include "daemon/ward/patients.h"
#include "daemon/ward/readings.h"

enum change_kind {
    CHANGE_FILED,     /* the reading is this patient's */
    CHANGE_WITHDRAWN, /* it is not, or it was voided */
    CHANGE_DOUBTED,   /* it has turned suspect */
};

struct change {
    enum change_kind kind;
    int64_t revision;              /* the id of the correction behind it, or 0 */
    const struct reading *reading; /* as it stands now */
    const struct patient *patient; /* whose record changes */
    const char
        *mrn; /* of that record, which for a withdrawal may be one that they no longer have */
    bool renumbered; /* nothing has changed but the patient's record number */
};
