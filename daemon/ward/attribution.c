#include "daemon/ward/attribution.h"

#include "daemon/base/text.h"

#define JUST_MOVED (10 * MINUTE_MS)

bool wearing_consider(struct wearing *wearing, const struct assignment *assignment)
{
    /* One that was undone may lie within another, so it says nothing of the older ones. */
    if (assignment->start == assignment->end)
        return true;
    int64_t change = assignment->end == STILL_WORN ? assignment->start : assignment->end;
    if (change > wearing->time && change > wearing->last_change)
        wearing->last_change = change;
    if (assignment->start <= wearing->time && wearing->time < assignment->end) {
        wearing->wearer = assignment->patient;
    } else if (assignment->end <= wearing->time && assignment->end >= wearing->time - JUST_MOVED) {
        wearing->left_several |= wearing->just_left && wearing->just_left != assignment->patient;
        wearing->just_left = assignment->patient;
    }
    return assignment->start >= wearing->time - JUST_MOVED;
}

enum doubt attribution_doubt(const struct reading *reading, const struct wearing *wearing,
                             const struct cuff *cuff, const struct patient *candidate)
{
    if (reading->flags & FLAG_TIME_UNKNOWN)
        return DOUBT_TIME_UNKNOWN;
    if (!candidate)
        return *reading->mrn ? DOUBT_UNKNOWN_MRN : DOUBT_NO_WEARER;
    if (candidate->discharged || reading->time < candidate->stay_start)
        return DOUBT_DISCHARGED;
    if (*reading->mrn && !text_equal(reading->mrn, candidate->mrn))
        return DOUBT_OTHER_MRN;
    /* A change of wearer that is still to come means that the station's clock was set back. */
    if (wearing->last_change > reading->received)
        return DOUBT_STATION_CLOCK;
    if (cuff->clock_proved < wearing->last_change)
        return DOUBT_UNPROVED_CLOCK;
    bool left_another =
        wearing->left_several || (wearing->just_left && wearing->just_left != candidate->id);
    if (reading->clock == READING_CLOCK_WRONG && left_another)
        return DOUBT_WRONG_CLOCK;
    return DOUBT_NONE;
}
