#include "daemon/ward/causes.h"

#include "daemon/base/buffer.h"
#include "daemon/base/text.h"

bool cause_search_step(struct cause_search *search, const struct chart_entry *entry)
{
    const struct patient *patient = search->patient;
    struct finding *finding = &search->finding;
    int value = entry->values[search->vital];
    if (!value)
        return true;

    struct breach breach = limits_breach(&patient->limits, search->vital, search->side, value);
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
    int margin = entry->id <= patient->rejudged_through ? 0 : vital_margin(search->vital);
    return !limits_inside(&patient->limits, search->vital, search->side, value, margin);
}

static bool has_pressure(const int values[VITAL_COUNT])
{
    return values[VITAL_SYS] || values[VITAL_DIA] || values[VITAL_MAP];
}

unsigned concerns_raised_by(const struct reading *reading)
{
    return reading->dropped | (reading->failed ? CONCERN_FAILING : 0);
}

unsigned concerns_ended_by(enum verdict verdict, const int values[VITAL_COUNT])
{
    if (verdict != VERDICT_ACCEPTED)
        return 0;
    unsigned ended = has_pressure(values) ? CONCERN_FAILING : 0;
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        ended |= values[vital] ? VITAL_BIT(vital) : 0;
    return ended;
}

bool concern_search_step(struct concern_search *search, const struct chart_entry *entry)
{
    unsigned raised =
        entry->dropped | (entry->failed && search->later_failed ? CONCERN_FAILING : 0);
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
        if (concerns & VITAL_BIT(vital))
            buffer_printf(&words, "%s%s", words.size ? ", " : "Impossible value for ",
                          vital_label(vital));
    if (concerns & CONCERN_FAILING)
        buffer_printf(&words, "%sressure failed twice in a row", words.size ? "; p" : "P");
    text_copy(text, room, words.data);
    buffer_free(&words);
}
