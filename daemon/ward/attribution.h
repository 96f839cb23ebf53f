/* Whose reading it is. The station never guesses: where there is doubt, a person decides. */
#pragma once

#include "daemon/ward/cuff.h"
#include "daemon/ward/patient.h"
#include "daemon/ward/reading.h"

/* What a cuff's assignments say about one instant. It starts as {.time = …}. */
struct wearing {
    int64_t time;
    int64_t wearer;      /* 0 for nobody */
    int64_t last_change; /* the latest putting on or taking off after `time`, or 0 */
    int64_t just_left;   /* a patient whom it left shortly before `time`, or 0 */
    bool left_several;
};

/* Takes in a cuff's assignments, newest first. Returns whether older ones may still matter. */
bool wearing_consider(struct wearing *wearing, const struct assignment *assignment);

/* Why the reading may not be given to `candidate`: the wearer, or else the patient whom its record
 * number names, or NULL where there is neither. */
enum doubt attribution_doubt(const struct reading *reading, const struct wearing *wearing,
                             const struct cuff *cuff, const struct patient *candidate);
