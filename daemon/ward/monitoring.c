#include "daemon/ward/monitoring.h"

#define BEAT_LEAST (30 * SECOND_MS)
#define BEAT_MOST (90 * SECOND_MS)

static int64_t larger(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

int64_t overdue_allowance(const struct monitoring_settings *settings, int interval)
{
    int64_t span = interval * MINUTE_MS;
    return span + larger(span / 5, settings->overdue_grace);
}

int64_t cuff_lost_deadline(const struct monitoring_settings *settings, const struct cuff *cuff,
                           int64_t listening_since)
{
    int64_t by_will = NO_DEADLINE, by_silence = NO_DEADLINE;
    if (cuff->state == CUFF_LOST)
        by_will = larger(cuff->lost_at, listening_since) + settings->cuff_lost;
    if (cuff->beats && cuff->state != CUFF_OFF)
        by_silence = larger(cuff->heard.steady, listening_since) + settings->cuff_silent;
    return by_will < by_silence ? by_will : by_silence;
}

bool cuff_was_gone(const struct monitoring_settings *settings, const struct cuff *cuff,
                   struct moment now)
{
    return !cuff->heard.wall || cuff->state == CUFF_LOST ||
           cuff_lost_deadline(settings, cuff, 0) <= now.steady;
}

/* Only a status that says nothing new counts: "measuring" and then "idle" are a minute apart too.
 */
void cuff_note_status(struct cuff *cuff, enum cuff_state state, struct moment now)
{
    int64_t gap = now.steady - cuff->status_at;
    cuff->beats |= state == cuff->state && gap >= BEAT_LEAST && gap <= BEAT_MOST;
    cuff->status_at = now.steady;
}

static enum cuff_category category_for(enum profile profile)
{
    if (profile == PROFILE_NEONATAL)
        return CUFF_NEONATAL;
    return profile == PROFILE_PAEDIATRIC ? CUFF_PAEDIATRIC : CUFF_ADULT;
}

bool cuff_may_be_worn(const struct cuff *cuff, enum profile profile)
{
    return !cuff->has_category || cuff->category == category_for(profile);
}

bool cuff_may_be_started(const struct cuff *cuff, enum profile profile)
{
    return (cuff->has_category ? cuff->category : CUFF_ADULT) == category_for(profile);
}
