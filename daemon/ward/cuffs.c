#include "daemon/ward/cuffs.h"

#include <assert.h>
#include <stdlib.h>

#include "daemon/ward/readings.h"

/* How long what a message showed of a clock is trusted, and how soon a repeat comes. */
#define FRESH_FOR (2 * MINUTE_MS)
/* No cuff changes arms in less, so a clock that is out by less is as good as right. */
#define MOVE_TAKES (3 * SECOND_MS)

const char *const cuff_state_names[] = {NULL, "idle", "measuring", "off", "lost"};

static void clock_judge(struct cuff *cuff, bool wrong)
{
    cuff->changed |= cuff->clock.wrong != wrong;
    cuff->clock.wrong = wrong;
}

void cuff_note_wrong_clock(struct cuff *cuff)
{
    clock_judge(cuff, true);
    cuff->clock.offset_at = 0;
}

static bool pace_fits(const struct cuff_clock *clock, int64_t time, struct moment now)
{
    return clock->pace_since && llabs(time - now.steady - clock->pace) <= MOVE_TAKES;
}

void cuff_note_time(struct cuff *cuff, int64_t time, int64_t stepped, struct moment now)
{
    struct cuff_clock *clock = &cuff->clock;
    int64_t offset = time - now.wall;
    bool proved = clock_is_proved(time, now.wall), wrong = clock_is_wrong(time, now.wall);
    /* Delay only lowers the offset, so of two messages close together the higher is the truer. */
    bool bettered = !clock->wrong && clock->offset_at > stepped &&
                    now.steady - clock->offset_at < FRESH_FOR / 2 &&
                    offset < clock->offset - SECOND_MS;
    if (wrong)
        cuff_note_wrong_clock(cuff);
    /* A clock over a day ahead passes for right only after longer than a cuff keeps readings. */
    if ((proved || (offset > 0 && offset <= DAY_MS)) && !bettered) {
        clock->offset = offset;
        clock->offset_at = now.steady;
    }
    if (!proved)
        return;
    if (llabs(offset) <= MOVE_TAKES && !pace_fits(clock, time, now)) {
        clock->pace = time - now.steady;
        clock->pace_since = now.steady;
    }
    clock->proved = now.wall;
    clock_judge(cuff, false);
}

void cuff_bound_time(const struct cuff *cuff, int64_t sent_time, int64_t stepped, struct moment now,
                     struct reading *reading)
{
    assert(reading->clock == READING_CLOCK_SENDER && reading->time <= sent_time);
    const struct cuff_clock *clock = &cuff->clock;
    int64_t earliest = clock->offset > MOVE_TAKES ? sent_time - clock->offset : sent_time;
    int64_t latest = clock->offset < -MOVE_TAKES ? sent_time - clock->offset : sent_time;
    reading->unproved = clock->offset_at <= stepped || now.steady - clock->offset_at > FRESH_FOR;
    if (reading->unproved || latest > now.wall)
        latest = now.wall;
    reading->early = reading->time > earliest ? reading->time - earliest : 0;
    reading->late = latest - reading->time;
}

bool cuff_is_prompt(const struct cuff *cuff, int64_t sent_time, int64_t stepped, struct moment now)
{
    const struct cuff_clock *clock = &cuff->clock;
    /* A clock that is ahead by the step looks right once, in a message that is as much delayed. */
    bool pace_is_sure = clock->pace_since < stepped || now.steady - clock->pace_since > MINUTE_MS;
    return pace_is_sure && pace_fits(clock, sent_time, now);
}

bool cuff_was_right_at(const struct cuff *cuff, int64_t time)
{
    return llabs(cuff->clock.proved - time) <= FRESH_FOR && cuff->clock.offset <= 0;
}

static bool is_last_time(const struct cuff *cuff, const struct reading_identity *identity)
{
    return identity->timed && cuff->last.arrival && identity->sent_time == cuff->last.time;
}

bool cuff_is_stuck_at(const struct cuff *cuff, const struct reading_identity *identity)
{
    return is_last_time(cuff, identity) && cuff->last.stuck;
}

bool cuff_has_stopped_at(const struct cuff *cuff, const struct reading_identity *identity,
                         struct moment now)
{
    return cuff_is_stuck_at(cuff, identity) && now.steady - cuff->last.time_since > FRESH_FOR;
}

bool cuff_repeats_last(const struct cuff *cuff, const struct reading_identity *identity,
                       struct moment now)
{
    return is_last_time(cuff, identity) && identity->fingerprint == cuff->last.fingerprint &&
           now.steady - cuff->last.arrival <= FRESH_FOR;
}

void cuff_note_reading(struct cuff *cuff, const struct reading_identity *identity, unsigned vitals,
                       bool with_last, struct moment now)
{
    struct last_sent *last = &cuff->last;
    if (!identity->timed || (is_last_time(cuff, identity) && !vitals))
        return;
    if (!is_last_time(cuff, identity))
        *last = (struct last_sent){.time = identity->sent_time, .time_since = now.steady};
    /* One measurement may come in parts, but they then share nothing besides the pulse. */
    unsigned again = vitals & last->vitals;
    last->stuck |= !with_last && (again & ~VITAL_BIT(VITAL_PULSE) || (again && again == vitals));
    last->vitals |= vitals;
    last->fingerprint = identity->fingerprint;
    last->arrival = now.steady;
}

bool cuff_unheard_since(const struct cuff *cuff, int64_t time)
{
    return cuff->heard.steady <= time + SECOND_MS;
}

void cuff_doubt_schedule(struct cuff *cuff)
{
    cuff->changed = true;
    if (cuff->scheduled != SCHEDULE_NEVER_SENT)
        cuff->scheduled = SCHEDULE_IN_DOUBT;
}
