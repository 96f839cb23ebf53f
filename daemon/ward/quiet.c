#include "daemon/ward/quiet.h"

#include <assert.h>

/* A suggestion needs so many values, of which so many breach. */
enum { VALUES_LEAST = 4, BREACHES_LEAST = 3 };
/* With no critical limit to stop at, it goes no further than so many margins beyond the profile's.
 */
enum { MARGINS_MOST = 3 };
enum { CLOSE_INTERVAL = 5, EASING_INTERVAL = 15 };
#define EASING_LASTS (30 * MINUTE_MS)

static bool evidence_breaches(const struct evidence *evidence)
{
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        if (evidence->arrived[vital].priority)
            return true;
    return false;
}

/* Whether a breach is the latest word again: the value that answered it has left the chart, or a
 * limit has moved past that value. */
static bool answer_is_lost(const struct alarm *alarm, const struct evidence *evidence)
{
    for (int vital = 0; alarm->confirming == CONFIRMING_ANSWERED && vital < VITAL_COUNT; vital++)
        if (evidence->findings[vital].breach.priority && !evidence->findings[vital].eased)
            return true;
    return false;
}

/* Whether the reading measures each cause again, and can be believed. */
static bool reading_answers(const struct reading *reading, const struct alarm *alarm)
{
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        const struct cause *cause = &alarm->causes[vital];
        if (cause->active &&
            (!reading->values[vital] || reading->time < cause->finding.breach.time))
            return false;
    }
    return reading->verdict == VERDICT_ACCEPTED;
}

unsigned quiet_sound(struct alarm *alarm, struct moment now)
{
    if (!alarm->open || !alarm->confirming)
        return 0;
    alarm->confirming = CONFIRMING_NOT;
    alarm->timer_start = now.steady;
    return EVENT_BIT(ALARM_RAISED) | (alarm->active ? 0 : EVENT_BIT(ALARM_CLEARED));
}

unsigned quiet_revise(const struct quiet *quiet, struct alarm *alarm, struct evidence *evidence,
                      const struct reading *reading, struct moment now)
{
    bool first = !alarm->open;
    if (quiet->rest_min && alarm->priority == PRIORITY_MEDIUM)
        evidence->rest = quiet->rest_min * MINUTE_MS;
    unsigned events = alarm_revise(alarm, evidence, now);
    if (first) {
        /* Only a cuff can be asked to measure again. A breach that came behind a safe value would
         * close at once, and so would each of a whole spell of them. */
        bool waits = quiet->confirm && reading && reading->source == SOURCE_CUFF && alarm->active;
        if (waits && alarm->priority == PRIORITY_MEDIUM)
            alarm->confirming = CONFIRMING_AWAITED;
    } else if (alarm->confirming &&
               (evidence_breaches(evidence) || answer_is_lost(alarm, evidence) ||
                alarm->priority == PRIORITY_HIGH)) {
        return quiet_sound(alarm, now);
    } else if (alarm->confirming == CONFIRMING_AWAITED && reading &&
               reading_answers(reading, alarm)) {
        alarm->confirming = CONFIRMING_ANSWERED;
        events |= EVENT_BIT(ALARM_UPDATED);
    }
    if (!alarm->confirming)
        return events;
    assert(alarm->priority != PRIORITY_HIGH);
    if (!alarm->active)
        alarm_close(alarm, now);
    return events ? EVENT_BIT(ALARM_UPDATED) : 0;
}

bool suggestion_search_step(struct suggestion_search *search, const struct chart_entry *entry)
{
    if (entry->time < search->now - SUGGESTION_SPAN)
        return false;
    for (int vital = 0; entry->verdict == VERDICT_ACCEPTED && vital < VITAL_COUNT; vital++) {
        struct recent_values *values = &search->vitals[vital];
        if (entry->values[vital] && values->count < SUGGESTION_VALUES_MOST)
            values->of[values->count++] = entry->values[vital];
    }
    return true;
}

/* The mean of `count` values from `first`, counted so that more is worse. */
static double badness(const struct recent_values *values, int first, int count, enum side side)
{
    double sum = 0;
    for (int i = first; i < first + count; i++)
        sum += values->of[i] * side;
    return sum / count;
}

/* Each third of the values is worse than the one before, or each of the last four is; and by twice
 * the margin in all, which is also what makes an acknowledged alarm sound again. */
static bool values_worsen(const struct recent_values *values, enum side side, int margin)
{
    int third = values->count / 3;
    double newest = badness(values, 0, third, side),
           oldest = badness(values, values->count - third, third, side);
    double middle = badness(values, third, values->count - 2 * third, side);
    if (newest > middle && middle > oldest && newest - oldest >= 2 * margin)
        return true;
    for (int i = 1; i < VALUES_LEAST; i++)
        if ((values->of[i - 1] - values->of[i]) * side <= 0)
            return false;
    return (values->of[0] - values->of[VALUES_LEAST - 1]) * side >= 2 * margin;
}

/* The ordinary limit to suggest on one side, or 0. */
static int limit_suggest(const struct recent_values *values, const struct patient *patient,
                         enum vital vital, enum side side)
{
    const struct limits *limits = &patient->limits;
    const int *row = limits->of[vital];
    int present = row[side == SIDE_LOW ? LIMIT_LOW : LIMIT_HIGH], margin = vital_margin(vital);
    int critical = row[side == SIDE_LOW ? LIMIT_CRITICAL_LOW : LIMIT_CRITICAL_HIGH];
    if (!present || values->count < VALUES_LEAST || values_worsen(values, side, margin) ||
        limits_breach(limits, vital, side, values->of[0]).priority == PRIORITY_HIGH)
        return 0;
    int breaches = 0, worst = present;
    for (int i = 0; i < values->count; i++) {
        if (limits_breach(limits, vital, side, values->of[i]).priority != PRIORITY_MEDIUM)
            continue;
        breaches++;
        worst = (values->of[i] - worst) * side > 0 ? values->of[i] : worst;
    }
    struct range possible = vital_possible(vital);
    int usual =
        profile_limits(patient->profile).of[vital][side == SIDE_LOW ? LIMIT_LOW : LIMIT_HIGH];
    int furthest =
        critical ? critical - side : (usual ? usual : present) + MARGINS_MOST * margin * side;
    int wanted = worst + margin * side;
    int limit = (wanted - furthest) * side > 0 ? furthest : wanted;
    bool fits = limit >= possible.least && limit <= possible.most && (limit - present) * side > 0;
    return breaches >= BREACHES_LEAST && fits ? limit : 0;
}

bool suggestion_make(const struct suggestion_search *search, struct limits *limits)
{
    bool any = false;
    *limits = search->patient->limits;
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        int low = limit_suggest(&search->vitals[vital], search->patient, vital, SIDE_LOW);
        int high = limit_suggest(&search->vitals[vital], search->patient, vital, SIDE_HIGH);
        if (low)
            limits->of[vital][LIMIT_LOW] = low;
        if (high)
            limits->of[vital][LIMIT_HIGH] = high;
        any |= low || high;
    }
    return any;
}

bool close_watch_follow(struct close_watch *watch, const struct quiet *quiet, bool critical,
                        int64_t now)
{
    struct close_watch before = *watch;
    bool eased = watch->stage != CLOSE_WATCH_ON &&
                 (watch->stage == CLOSE_WATCH_STOPPED || now >= watch->until);
    if (!quiet->close_watch || (!critical && eased))
        watch->stage = CLOSE_WATCH_NONE;
    else if (critical && watch->stage != CLOSE_WATCH_STOPPED)
        watch->stage = CLOSE_WATCH_ON;
    else if (!critical && watch->stage == CLOSE_WATCH_ON)
        *watch = (struct close_watch){CLOSE_WATCH_EASING, now + EASING_LASTS};
    return watch->stage != before.stage;
}

int close_watch_interval(const struct close_watch *watch, int usual)
{
    if (watch->stage != CLOSE_WATCH_ON && watch->stage != CLOSE_WATCH_EASING)
        return usual;
    int interval = watch->stage == CLOSE_WATCH_ON ? CLOSE_INTERVAL : EASING_INTERVAL;
    return usual != INTERVAL_NEVER && usual < interval ? usual : interval;
}
