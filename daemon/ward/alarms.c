#include "daemon/ward/alarms.h"

#include <assert.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/text.h"

/* A breach this long after an acknowledgement sounds again. A high alarm does so sooner, by itself:
 * see ALARM_REMINDER_AFTER. */
#define ACKNOWLEDGEMENT_COVERS (60 * MINUTE_MS)

/* A high NEWS2 that rises by this much sounds again. */
enum { SCORE_WORSE_BY = 2 };

/* A cause that appears later is measured from its first breach. */
static void causes_set_baseline(struct alarm *alarm)
{
    for (struct cause *cause = alarm->causes; cause < alarm->causes + VITAL_COUNT; cause++)
        if (cause->active && !cause->baseline)
            cause->baseline = cause->finding.breach.value;
}

static void causes_reset_baseline(struct alarm *alarm)
{
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        alarm->causes[vital].baseline = 0;
    causes_set_baseline(alarm);
}

/* Whoever has seen only the revisions so far has not seen how bad it is. */
static void alarm_mark_worse(struct alarm *alarm)
{
    alarm->milder_revision = alarm->revision;
    causes_reset_baseline(alarm);
}

static unsigned alarm_raise(struct alarm *alarm, enum priority priority, struct moment now)
{
    assert(!alarm->open && priority != PRIORITY_NONE);
    alarm->open = true;
    alarm->priority = priority;
    alarm->raised = now.wall;
    alarm->timer_start = now.steady;
    causes_set_baseline(alarm);
    return EVENT_BIT(ALARM_RAISED);
}

unsigned alarm_close(struct alarm *alarm, struct moment now)
{
    if (!alarm->open)
        return 0;
    alarm->open = alarm->active = false;
    alarm->closed = now.wall;
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        alarm->causes[vital].active = false;
    return EVENT_BIT(ALARM_CLOSED);
}

unsigned alarm_sound_again(struct alarm *alarm, struct moment now)
{
    if (!alarm->open || !alarm->acknowledged.time)
        return 0;
    alarm->acknowledged = (struct signature){0};
    alarm->timer_start = now.steady;
    alarm_mark_worse(alarm);
    return EVENT_BIT(ALARM_WORSENED);
}

enum priority alarm_causes_priority(const struct alarm *alarm)
{
    if (alarm->key.condition == CONDITION_NEWS2)
        return alarm->score_priority;
    enum priority priority = PRIORITY_NONE;
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        if (alarm->causes[vital].active)
            priority = priority_higher(priority, alarm->causes[vital].finding.latest);
    return priority;
}

static unsigned causes_vitals(const struct alarm *alarm)
{
    unsigned vitals = 0;
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        vitals |= alarm->causes[vital].active ? VITAL_BIT(vital) : 0;
    return vitals;
}

void evidence_add_causes(struct evidence *evidence, const struct alarm *alarm,
                         const struct reading *reading)
{
    if (reading->verdict == VERDICT_ACCEPTED)
        evidence->searched |= causes_vitals(alarm) & reading_vitals(reading);
}

static bool causes_worsened(const struct alarm *alarm)
{
    enum side side = condition_facts(alarm->key.condition)->side;
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        const struct cause *cause = &alarm->causes[vital];
        int worse_by = (cause->finding.breach.value - cause->baseline) * side;
        if (cause->active && worse_by >= 2 * vital_margin(vital))
            return true;
    }
    return false;
}

/* Until it is acknowledged, any value may be the one that was seen, so the mildest counts. */
static void causes_ease_baseline(struct alarm *alarm)
{
    enum side side = condition_facts(alarm->key.condition)->side;
    causes_set_baseline(alarm);
    for (struct cause *cause = alarm->causes; cause < alarm->causes + VITAL_COUNT; cause++)
        if (cause->active && (cause->finding.breach.value - cause->baseline) * side < 0)
            cause->baseline = cause->finding.breach.value;
}

static bool cause_equal(const struct cause *a, const struct cause *b)
{
    const struct breach *x = &a->finding.breach, *y = &b->finding.breach;
    return a->active == b->active && a->finding.latest == b->finding.latest &&
           x->value == y->value && x->limit == y->limit && x->time == y->time;
}

/* Returns whether anything changed. */
static bool causes_update(struct alarm *alarm, const struct evidence *evidence)
{
    bool changed = false;
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        struct cause *cause = &alarm->causes[vital], before = *cause;
        const struct breach *arrived = &evidence->arrived[vital];
        if (arrived->priority && arrived->time >= cause->finding.breach.time)
            cause->finding.breach = *arrived;
        if (evidence->searched & VITAL_BIT(vital)) {
            cause->active = evidence->findings[vital].breach.priority;
            if (cause->active)
                cause->finding = evidence->findings[vital];
        }
        changed |= !cause_equal(cause, &before);
    }
    alarm->active = alarm_causes_priority(alarm);
    return changed;
}

static void breach_describe(struct buffer *words, const struct alarm *alarm, enum vital vital,
                            const struct breach *breach)
{
    bool low = condition_facts(alarm->key.condition)->side == SIDE_LOW;
    double unit = vital_steps(vital);
    buffer_printf(words, "%s%s %.*f %s, %s %g", words->size ? "; " : "", vital_label(vital),
                  unit > 1, breach->value / unit, vital_unit(vital), low ? "below" : "above",
                  breach->limit / unit);
}

/* Names the causes. Once it has cleared, the words stay as they were unless a breach came late. */
static void causes_describe(struct alarm *alarm, const struct evidence *evidence)
{
    struct buffer words = {0};
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        if (alarm->active && alarm->causes[vital].active)
            breach_describe(&words, alarm, vital, &alarm->causes[vital].finding.breach);
        else if (!alarm->active && evidence->arrived[vital].priority)
            breach_describe(&words, alarm, vital, &evidence->arrived[vital]);
    }
    if (words.size)
        TEXT_COPY(alarm->message, words.data);
    buffer_free(&words);
}

static struct breach worst_arrived(const struct evidence *evidence)
{
    struct breach worst = {0};
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        if (evidence->arrived[vital].priority > worst.priority)
            worst = evidence->arrived[vital];
    return worst;
}

/* An acknowledgement covers a critical value only if it was of one much like it, and lately. This
 * asks nothing of the chart's order, so that a value is heard however late it comes. */
static bool critical_is_unseen(const struct alarm *alarm, const struct evidence *evidence,
                               struct moment now)
{
    enum side side = condition_facts(alarm->key.condition)->side;
    bool covers =
        alarm->priority == PRIORITY_HIGH && now.steady - alarm->timer_start < ALARM_REMINDER_AFTER;
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        const struct breach *arrived = &evidence->arrived[vital];
        int worse_by = (arrived->value - alarm->causes[vital].baseline) * side;
        bool seen = alarm->seen_vitals & VITAL_BIT(vital) && worse_by < 2 * vital_margin(vital);
        if (arrived->priority == PRIORITY_HIGH && !(covers && seen))
            return true;
    }
    return false;
}

/* `arrived` is the worst breach that has just come, and `unseen` whether it must be heard. */
static unsigned revise_acknowledged(struct alarm *alarm, const struct breach *arrived, bool unseen,
                                    int64_t rest, struct moment now)
{
    assert(alarm->open && alarm->acknowledged.time);
    if (unseen) {
        alarm->priority = PRIORITY_HIGH;
        return alarm_sound_again(alarm, now) | (alarm->active ? 0 : EVENT_BIT(ALARM_CLEARED));
    }
    if (!alarm->active)
        return EVENT_BIT(ALARM_CLEARED) | alarm_close(alarm, now);
    enum priority before = alarm->priority;
    alarm->priority = alarm_causes_priority(alarm);
    causes_set_baseline(alarm);
    bool outlasted =
        arrived->priority &&
        arrived->time >= alarm->acknowledged.time + (rest ? rest : ACKNOWLEDGEMENT_COVERS);
    if (alarm->priority > before || causes_worsened(alarm) || outlasted)
        return alarm_sound_again(alarm, now);
    return 0;
}

static unsigned revise_unacknowledged(struct alarm *alarm, enum priority priority, bool was_active)
{
    unsigned events = was_active && !alarm->active ? EVENT_BIT(ALARM_CLEARED) : 0;
    /* Whoever was told that it had cleared must hear that it is back. */
    if (priority > alarm->priority || (alarm->active && !was_active))
        events |= EVENT_BIT(ALARM_WORSENED);
    alarm->priority = priority_higher(alarm->priority, priority);
    causes_ease_baseline(alarm);
    if (events & EVENT_BIT(ALARM_WORSENED) || causes_worsened(alarm))
        alarm_mark_worse(alarm);
    return events;
}

/* A critical value that came late must not hide behind the words for a newer, milder one, or pass
 * under an acknowledgement of those words. web/alarms/row.js looks for "(came late)". */
static void late_values_describe(struct alarm *alarm, const struct evidence *evidence)
{
    enum side side = condition_facts(alarm->key.condition)->side;
    struct buffer words = {0};
    for (int vital = 0; alarm->active && vital < VITAL_COUNT; vital++) {
        const struct cause *cause = &alarm->causes[vital];
        const struct breach *arrived = &evidence->arrived[vital];
        bool shown = cause->active && (arrived->value - cause->finding.breach.value) * side <= 0;
        if (arrived->priority == PRIORITY_HIGH && !shown)
            breach_describe(&words, alarm, vital, arrived);
    }
    if (!words.size)
        return;
    buffer_printf(&words, " (came late). Now: %s", alarm->message);
    TEXT_COPY(alarm->message, words.data);
    buffer_free(&words);
    alarm->milder_revision = alarm->revision;
}

unsigned alarm_revise(struct alarm *alarm, const struct evidence *evidence, struct moment now)
{
    assert(condition_facts(alarm->key.condition)->vitals);
    bool was_active = alarm->active;
    bool changed = causes_update(alarm, evidence);
    struct breach arrived = worst_arrived(evidence);
    enum priority priority = priority_higher(arrived.priority, alarm_causes_priority(alarm));
    causes_describe(alarm, evidence);
    if (!alarm->open) {
        if (!priority)
            return 0;
        alarm->breaches = 1;
        /* A late breach that has already passed is still latched, so that someone sees it. */
        return alarm_raise(alarm, priority, now) | (alarm->active ? 0 : EVENT_BIT(ALARM_CLEARED));
    }
    alarm->breaches += arrived.priority != PRIORITY_NONE;
    bool unseen = critical_is_unseen(alarm, evidence, now);
    unsigned events = alarm->acknowledged.time
                          ? revise_acknowledged(alarm, &arrived, unseen, evidence->rest, now)
                          : revise_unacknowledged(alarm, priority, was_active);
    if (arrived.priority == PRIORITY_HIGH && !alarm->acknowledged.time) {
        /* A pause covers only what was known when it began. */
        alarm->paused_at = PRIORITY_NONE;
        late_values_describe(alarm, evidence);
    }
    return !events && (changed || arrived.priority) ? EVENT_BIT(ALARM_UPDATED) : events;
}

unsigned alarm_disown(struct alarm *alarm, const struct evidence *remaining, struct moment now)
{
    enum priority priority =
        priority_higher(worst_arrived(remaining).priority, alarm_causes_priority(alarm));
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        if (!alarm->causes[vital].active)
            alarm->causes[vital] = (struct cause){.finding.breach = remaining->arrived[vital]};
    if (!priority)
        return alarm_close(alarm, now);
    if (priority < alarm->priority)
        alarm->priority = priority;
    causes_describe(alarm, remaining);
    return EVENT_BIT(ALARM_UPDATED);
}

unsigned alarm_follow(struct alarm *alarm, enum priority priority, const char *message,
                      struct moment now)
{
    if (!priority)
        return alarm->open ? EVENT_BIT(ALARM_CLEARED) | alarm_close(alarm, now) : 0;
    bool reworded = strncmp(alarm->message, message, sizeof alarm->message - 1) != 0;
    TEXT_COPY(alarm->message, message);
    alarm->active = true;
    if (!alarm->open)
        return alarm_raise(alarm, priority, now);
    enum priority before = alarm->priority;
    alarm->priority = priority;
    if (priority > before) {
        alarm_mark_worse(alarm);
        return EVENT_BIT(ALARM_WORSENED) | alarm_sound_again(alarm, now);
    }
    return reworded || priority < before ? EVENT_BIT(ALARM_UPDATED) : 0;
}

static bool score_is_unseen(const struct alarm *alarm, const struct breach *arrived)
{
    return arrived->priority == PRIORITY_HIGH &&
           (alarm->priority < PRIORITY_HIGH ||
            arrived->value >= alarm->acknowledged_score + SCORE_WORSE_BY);
}

unsigned alarm_follow_score(struct alarm *alarm, const struct breach *latest,
                            const struct breach *arrived, const char *message, struct moment now)
{
    assert(alarm->key.condition == CONDITION_NEWS2 && arrived->priority >= latest->priority);
    bool was_active = alarm->active;
    bool changed = alarm->score_priority != latest->priority ||
                   (message && !text_equal(message, alarm->message));
    if (message) {
        TEXT_COPY(alarm->message, message);
        alarm->score = arrived->value;
    }
    alarm->score_priority = latest->priority;
    alarm->active = alarm_causes_priority(alarm);
    if (!alarm->open && !arrived->priority)
        return 0;
    if (!alarm->open)
        return alarm_raise(alarm, arrived->priority, now) |
               (alarm->active ? 0 : EVENT_BIT(ALARM_CLEARED));
    bool unseen = message && score_is_unseen(alarm, arrived);
    unsigned events = alarm->acknowledged.time
                          ? revise_acknowledged(alarm, arrived, unseen, 0, now)
                          : revise_unacknowledged(alarm, arrived->priority, was_active);
    if (unseen && changed)
        alarm->paused_at = PRIORITY_NONE;
    return !events && changed ? EVENT_BIT(ALARM_UPDATED) : events;
}

unsigned alarm_acknowledge(struct alarm *alarm, const struct signature *signature,
                           struct moment now)
{
    if (!alarm->open || alarm->acknowledged.time)
        return 0;
    /* Those who hear of the acknowledgement must first hear of the alarm. */
    unsigned events =
        EVENT_BIT(ALARM_ACKNOWLEDGED) | (alarm->confirming ? EVENT_BIT(ALARM_RAISED) : 0);
    alarm->confirming = CONFIRMING_NOT;
    alarm->acknowledged = *signature;
    alarm->acknowledged_score = alarm->score;
    alarm->timer_start = now.steady;
    if (!alarm->active)
        return events | alarm_close(alarm, now);
    if (alarm_causes_priority(alarm))
        alarm->priority = alarm_causes_priority(alarm);
    causes_reset_baseline(alarm);
    if (condition_facts(alarm->key.condition)->vitals)
        alarm->seen_vitals = causes_vitals(alarm);
    return events;
}

bool alarm_worsened_since(const struct alarm *alarm, int64_t revision)
{
    return alarm->open && !alarm->acknowledged.time && revision <= alarm->milder_revision;
}

const char *alarm_event_name(enum alarm_event event)
{
    static const char *const names[] = {"alarm.updated",   "alarm.raised",       "alarm.worsened",
                                        "alarm.escalated", "alarm.acknowledged", "alarm.cleared",
                                        "alarm.closed"};
    return names[event];
}

void pause_review(struct alarm *alarm)
{
    enum priority present = alarm->active ? alarm->priority : PRIORITY_LOW;
    if (!alarm->open || (present == PRIORITY_HIGH && alarm->paused_at < PRIORITY_HIGH))
        alarm->paused_at = PRIORITY_NONE;
    else if (present < alarm->paused_at)
        alarm->paused_at = present;
}
