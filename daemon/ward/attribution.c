#include "daemon/ward/attribution.h"

#include <assert.h>

#include "daemon/base/text.h"
#include "daemon/ward/readings.h"

#define JUST_MOVED (10 * MINUTE_MS)
/* How long a cuff may take to find a broker again, and send what it could not. */
#define RECONNECTS_WITHIN (2 * MINUTE_MS)
/* A step of the clock so small that any delay could hide it. */
#define SMALL_STEP (2 * MINUTE_MS)

static void change_consider(struct wearing *wearing, int64_t change)
{
    if (change <= wearing->time) {
        if (change > wearing->previous_change)
            wearing->previous_change = change;
        return;
    }
    if (!wearing->next_change || change < wearing->next_change)
        wearing->next_change = change;
    if (change > wearing->last_change)
        wearing->last_change = change;
}

bool wearing_consider(struct wearing *wearing, const struct assignment *assignment)
{
    /* One that was undone may lie within another, so it says nothing of the older ones. */
    if (assignment->start == assignment->end)
        return true;
    change_consider(wearing, assignment->start);
    if (assignment->end != STILL_WORN)
        change_consider(wearing, assignment->end);
    if (assignment->start <= wearing->time && wearing->time < assignment->end) {
        wearing->wearer = assignment->patient;
        wearing->assignment = assignment->id;
        wearing->user = assignment->user;
    } else if (assignment->end <= wearing->time && assignment->end >= wearing->time - JUST_MOVED) {
        wearing->left_several |= wearing->just_left && wearing->just_left != assignment->patient;
        wearing->just_left = assignment->patient;
    }
    return assignment->start >= wearing->time - JUST_MOVED;
}

/* Why the cuff may have been on someone else at the true time of measuring. */
static enum doubt time_doubt(const struct reading *reading, const struct circumstances *known,
                             const struct patient *candidate)
{
    const struct wearing *wearing = &known->wearing;
    /* A change of wearer that is still to come means that the station's clock was set back. */
    if (wearing->last_change > reading->received)
        return DOUBT_STATION_CLOCK;
    if (known->clock_proved < wearing->last_change)
        return DOUBT_UNPROVED_CLOCK;
    bool left_another = known->kept_across_move || wearing->left_several ||
                        (wearing->just_left && wearing->just_left != candidate->id);
    if (reading->clock == READING_CLOCK_WRONG && left_another)
        return DOUBT_WRONG_CLOCK;
    if (known->held_across_move)
        return DOUBT_HELD_UP;
    if (wearing->next_change && wearing->next_change <= reading->time + reading->late)
        return reading->unproved ? DOUBT_UNPROVED_CLOCK : DOUBT_NEAR_MOVE;
    bool near =
        wearing->previous_change && wearing->previous_change > reading->time - reading->early;
    return near ? DOUBT_NEAR_MOVE : DOUBT_NONE;
}

enum doubt attribution_doubt(const struct reading *reading, const struct circumstances *known,
                             const struct patient *candidate)
{
    if (reading->flags & FLAG_TIME_UNKNOWN)
        return DOUBT_TIME_UNKNOWN;
    if (!candidate)
        return *reading->mrn ? DOUBT_UNKNOWN_MRN : DOUBT_NO_WEARER;
    if (candidate->discharged || reading->time < candidate->stay_start)
        return DOUBT_DISCHARGED;
    if (*reading->mrn && !text_equal(reading->mrn, candidate->mrn))
        return DOUBT_OTHER_MRN;
    if (!*reading->mrn && known->user && known->wearing.user && known->user != known->wearing.user)
        return DOUBT_OTHER_USER;
    assert(!known->wearing.wearer || known->wearing.wearer == candidate->id);
    return time_doubt(reading, known, candidate);
}

int64_t reading_step_blur(const struct reading *reading, int64_t sent_time, const struct cuff *cuff,
                          const struct clock_steps *steps, struct moment now)
{
    int64_t blur = steps_blur(steps, now);
    if (!blur || reading->clock == READING_CLOCK_ARRIVAL)
        return reading->time < now.wall ? blur : 0;
    /* No cuff keeps a reading for as long as a step of days, so a right time is no chance. */
    bool prompt = cuff_is_prompt(cuff, sent_time, steps->last, now) ||
                  (blur > 2 * DAY_MS && clock_is_proved(sent_time, now.wall));
    return prompt && blur > SMALL_STEP ? SMALL_STEP : blur;
}

bool reading_may_have_waited(const struct reading *reading, const struct cuff *cuff,
                             const struct queue_progress *progress, struct moment now)
{
    if (reading->clock == READING_CLOCK_SENDER || !progress->stall_start)
        return false;
    /* A broker that wakes reads its clients in any order, so a marker may overtake a reading. */
    if (progress_is_stalled(progress) || now.steady - progress->stall_end <= SECOND_MS)
        return true;
    /* A reading that the station derives is dated by its first snippet, which came earlier. */
    int64_t dated = now.steady - (now.wall - reading->time);
    if (dated >= progress->stall_start && dated < progress->stall_end)
        return true;
    bool just_back =
        cuff_unheard_since(cuff, progress->stall_start) || now.steady - cuff->back_at <= SECOND_MS;
    return just_back && now.steady - progress->stall_end <= RECONNECTS_WITHIN;
}
