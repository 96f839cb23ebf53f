/* Whose reading it is. The station never guesses: where there is doubt, a person decides. */
#pragma once

#include "daemon/ward/cuffs.h"
#include "daemon/ward/patients.h"
#include "daemon/ward/readings.h"
#include "daemon/ward/timing.h"

/* What a cuff's assignments say about one instant. It starts as {.time = …}. A change is a putting
 * on or a taking off; each of these is 0 where there is none. */
struct wearing {
    int64_t time;
    int64_t wearer, assignment;
    int user;                         /* of that assignment */
    int64_t previous_change;          /* the last at `time` or before */
    int64_t next_change, last_change; /* the first and the last after it */
    int64_t just_left;                /* a patient whom it left shortly before `time` */
    bool left_several;
};

/* Takes in a cuff's assignments, newest first. Returns whether older ones may still matter. */
bool wearing_consider(struct wearing *wearing, const struct assignment *assignment);

/* All that bears on whose a reading is, besides the reading. */
struct circumstances {
    struct wearing wearing; /* at the reading's time */
    int64_t clock_proved;   /* when the cuff last showed that its clock is right */
    bool held_across_move;  /* it waited in the broker while the cuff changed wearer */
    bool kept_across_move;  /* it may have waited in the cuff meanwhile */
    int user;               /* whom the cuff named, if it has several */
};

/* Why the reading may not be given to `candidate`: the wearer, or else the patient whom its record
 * number names, or NULL where there is neither. */
enum doubt attribution_doubt(const struct reading *reading, const struct circumstances *known,
                             const struct patient *candidate);

/* How far steps of the station's clock blur a reading's time against the moves of its cuff, which
 * is as it was before the reading. */
int64_t reading_step_blur(const struct reading *reading, int64_t sent_time, const struct cuff *cuff,
                          const struct clock_steps *steps, struct moment now);

/* Whether a reading that was dated by its arrival may have waited through the last stall. */
bool reading_may_have_waited(const struct reading *reading, const struct cuff *cuff,
                             const struct queue_progress *progress, struct moment now);
