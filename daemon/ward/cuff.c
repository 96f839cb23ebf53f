#include "daemon/ward/cuff.h"

const char *const cuff_state_names[] = {NULL, "idle", "measuring", "off", "lost"};
const char *const cuff_category_names[] = {NULL, "adult", "paediatric", "neonatal"};

void cuff_note_clock(struct cuff *cuff, bool proved, bool wrong, struct moment now)
{
    if (proved)
        cuff->clock_proved = now.wall;
    if (!proved && !wrong)
        return;
    cuff->changed |= cuff->clock_wrong != wrong;
    cuff->clock_wrong = wrong;
}

void cuff_doubt_schedule(struct cuff *cuff)
{
    cuff->changed = true;
    if (cuff->scheduled != SCHEDULE_NEVER_SENT)
        cuff->scheduled = SCHEDULE_IN_DOUBT;
}
