#include "daemon/ward/causes.h"

#include "daemon/base/buffer.h"
#include "daemon/base/text.h"

/* Readings of one cuff that arrive this close together were dated by the same clock. */
#define SAME_CLOCK_WITHIN (2 * MINUTE_MS)

static struct breach entry_breach(const struct cause_search *search,
                                  const struct chart_entry *entry)
{
    int value = entry->values[search->vital];
    return value ? limits_breach(&search->patient->limits, search->vital, search->side, value)
                 : (struct breach){0};
}

bool cause_search_prepare(struct cause_search *search, const struct chart_entry *entry)
{
    if (entry_breach(search, entry).priority)
        search->unproved = *entry;
    return !search->unproved.id;
}

/* Whether `entry` looks later than a worse value only because that value's clock may be slow. */
static bool entry_may_precede(const struct cause_search *search, const struct chart_entry *entry)
{
    const struct chart_entry *unproved = &search->unproved;
    if (entry->id >= unproved->id ||
        entry_breach(search, entry).priority >= entry_breach(search, unproved).priority)
        return false;
    return !text_equal(entry->device, unproved->device) ||
           unproved->received - entry->received > SAME_CLOCK_WITHIN;
}

bool cause_search_step(struct cause_search *search, const struct chart_entry *entry)
{
    const struct patient *patient = search->patient;
    struct finding *finding = &search->finding;
    int value = entry->values[search->vital];
    if (!value || entry_may_precede(search, entry))
        return true;

    struct breach breach = entry_breach(search, entry);
    if (breach.priority) {
        finding->breach = breach;
        finding->breach.time = entry->time;
        if (!finding->latest)
            finding->latest = breach.priority;
        return false;
    }
    /* A suspect value may raise an alarm, but neither clears nor calms one. */
    if (entry->verdict != VERDICT_ACCEPTED)
        return true;
    finding->latest = PRIORITY_MEDIUM;
    finding->eased = true;
    int margin = entry->id <= patient->rejudged_through ? 0 : vital_margin(search->vital);
    return !limits_inside(&patient->limits, search->vital, search->side, value, margin);
}

static bool has_pressure(const int values[VITAL_COUNT])
{
    return values[VITAL_SYS] || values[VITAL_DIA] || values[VITAL_MAP];
}

static unsigned concerns_of(unsigned vitals)
{
    unsigned original = vitals & (VITAL_BIT(VITAL_ORIGINAL_COUNT) - 1);
    return original | (vitals - original) << 2;
}

unsigned concerns_raised_by(const struct reading *reading)
{
    return concerns_of(reading->dropped) | (reading->failed ? CONCERN_FAILING : 0) |
           (reading->unreadable ? CONCERN_UNREADABLE : 0);
}

unsigned concerns_ended_by(enum verdict verdict, const int values[VITAL_COUNT])
{
    if (verdict != VERDICT_ACCEPTED)
        return 0;
    unsigned ended = has_pressure(values) ? CONCERN_FAILING | CONCERN_UNREADABLE : 0;
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        ended |= values[vital] ? concerns_of(VITAL_BIT(vital)) : 0;
    return ended;
}

bool concern_search_step(struct concern_search *search, const struct chart_entry *entry)
{
    unsigned raised = concerns_of(entry->dropped) |
                      (entry->failed && search->later_failed ? CONCERN_FAILING : 0) |
                      (entry->unreadable ? CONCERN_UNREADABLE : 0);
    search->found |= search->open & raised;
    search->open &= ~(raised | concerns_ended_by(entry->verdict, entry->values));
    if (entry->failed || has_pressure(entry->values))
        search->later_failed = entry->failed;
    return search->open;
}

void concerns_describe(unsigned concerns, char *text, size_t room)
{
    struct buffer words = {0};
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        if (concerns & concerns_of(VITAL_BIT(vital)))
            buffer_printf(&words, "%s%s", words.size ? ", " : "Impossible value for ",
                          vital_label(vital));
    if (concerns & CONCERN_FAILING)
        buffer_printf(&words, "%sressure failed twice in a row", words.size ? "; p" : "P");
    if (concerns & CONCERN_UNREADABLE)
        buffer_printf(&words, "%s message of the cuff could not be read", words.size ? "; a" : "A");
    text_copy(text, room, words.data);
    buffer_free(&words);
}

void evidence_gather(struct evidence *evidence, const struct limits *limits,
                     enum condition condition, const struct reading *reading)
{
    const struct condition_facts *facts = condition_facts(condition);
    *evidence = (struct evidence){0};
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        struct breach *breach = &evidence->arrived[vital];
        if (facts->vitals & VITAL_BIT(vital))
            *breach = limits_breach(limits, vital, facts->side, reading->values[vital]);
        breach->time = reading->time;
        evidence->searched |= breach->priority ? VITAL_BIT(vital) : 0;
    }
}
