#include "daemon/ward/replay.h"

#include <assert.h>

const struct replay_choice replay_choices[] = {
    {"none", {0}},
    {"confirm", {.confirm = true}},
    {"rest", {.rest_min = REST_MINUTES_MAX}},
    {"suggest", {.suggest = true}},
    {"all", {.confirm = true, .rest_min = REST_MINUTES_MAX, .suggest = true}},
};

static const struct signature nurse = {.by = "replay"};

void replay_start(struct replay *replay, const struct patient *patient, struct quiet quiet)
{
    replay->quiet = quiet;
    replay->patient = (struct patient){.profile = patient->profile, .limits = patient->limits};
    replay->soundings = (struct soundings){0};
    replay->count = 0;
    for (int condition = 0; condition < CONDITION_NEWS2; condition++) {
        assert(condition_facts(condition)->vitals);
        replay->alarms[condition] = (struct alarm){.key.condition = condition};
    }
}

/* The entry so many places before the newest, or NULL. */
static const struct chart_entry *entry_back(const struct replay *replay, int64_t back)
{
    bool kept = back < replay->count && back < REPLAY_ENTRIES;
    return kept ? &replay->entries[(replay->count - 1 - back) % REPLAY_ENTRIES] : NULL;
}

static void alarm_answer(struct alarm *alarm, int64_t *counter, struct moment now)
{
    struct signature signature = nurse;
    signature.time = now.wall;
    if (alarm->open && !alarm->confirming && alarm_acknowledge(alarm, &signature, now))
        ++*counter;
    if (!alarm->open)
        *alarm = (struct alarm){.key = alarm->key};
}

static void alarm_count(struct replay *replay, struct alarm *alarm, struct moment now)
{
    struct soundings *soundings = &replay->soundings;
    alarm_answer(alarm, alarm->priority == PRIORITY_HIGH ? &soundings->high : &soundings->medium,
                 now);
}

static void reminders_give(struct replay *replay, struct alarm *alarm, int64_t until)
{
    while (alarm->open && alarm->priority == PRIORITY_HIGH &&
           alarm->timer_start + ALARM_REMINDER_AFTER < until) {
        int64_t time = alarm->timer_start + ALARM_REMINDER_AFTER;
        alarm_sound_again(alarm, (struct moment){time, time});
        alarm_answer(alarm, &replay->soundings.reminders, (struct moment){time, time});
    }
}

static void alarm_judge(struct replay *replay, struct alarm *alarm, struct evidence *evidence,
                        const struct reading *reading, struct moment now)
{
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        if (!(evidence->searched & VITAL_BIT(vital)))
            continue;
        struct cause_search search = {.patient = &replay->patient,
                                      .vital = vital,
                                      .side = condition_facts(alarm->key.condition)->side};
        for (int64_t back = 0;
             entry_back(replay, back) && cause_search_step(&search, entry_back(replay, back));)
            back++;
        evidence->findings[vital] = search.finding;
    }
    quiet_revise(&replay->quiet, alarm, evidence, reading, now);
    alarm_count(replay, alarm, now);
}

static void suggestion_accept(struct replay *replay, struct moment now)
{
    struct suggestion_search search = {.patient = &replay->patient, .now = now.wall};
    for (int64_t back = 0;
         entry_back(replay, back) && suggestion_search_step(&search, entry_back(replay, back));)
        back++;
    struct limits limits;
    if (!suggestion_make(&search, &limits))
        return;
    replay->patient.limits = limits;
    replay->patient.rejudged_through = replay->count;
    replay->soundings.limit_changes++;
    for (int condition = 0; condition < CONDITION_NEWS2; condition++) {
        struct evidence evidence = {.searched = condition_facts(condition)->vitals};
        alarm_judge(replay, &replay->alarms[condition], &evidence, NULL, now);
    }
}

void replay_add(struct replay *replay, const struct chart_entry *entry)
{
    struct moment now = {entry->time, entry->time};
    struct chart_entry *kept = &replay->entries[replay->count++ % REPLAY_ENTRIES];
    *kept = *entry;
    kept->id = replay->count;
    struct reading reading = {
        .time = entry->time, .verdict = entry->verdict, .source = entry->source};
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        reading.values[vital] = entry->values[vital];

    for (int condition = 0; condition < CONDITION_NEWS2; condition++) {
        struct alarm *alarm = &replay->alarms[condition];
        struct evidence evidence;
        reminders_give(replay, alarm, entry->time);
        evidence_gather(&evidence, &replay->patient.limits, condition, &reading);
        evidence_add_causes(&evidence, alarm, &reading);
        if (evidence.searched)
            alarm_judge(replay, alarm, &evidence, &reading, now);
    }
    /* Only a medium breach can bring a new suggestion, and it has an alarm to be offered on. */
    if (replay->quiet.suggest &&
        limits_worst(&replay->patient.limits, entry->values) == PRIORITY_MEDIUM)
        suggestion_accept(replay, now);
}

void replay_finish(struct replay *replay, struct soundings *total)
{
    for (int condition = 0; condition < CONDITION_NEWS2; condition++)
        replay->soundings.medium += replay->alarms[condition].confirming == CONFIRMING_AWAITED;
    total->medium += replay->soundings.medium;
    total->high += replay->soundings.high;
    total->reminders += replay->soundings.reminders;
    total->limit_changes += replay->soundings.limit_changes;
}
