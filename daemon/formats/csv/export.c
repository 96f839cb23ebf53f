#include "daemon/formats/csv/export.h"

#include <string.h>

#include "proto/civil.h"

void export_header(struct buffer *text)
{
    buffer_add_text(text, "time");
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        buffer_printf(text, ",%s", vital_name(vital));
    buffer_add_text(text, ",flags,verdict,source,device"
                          ",on_oxygen,oxygen_flow,consciousness,spo2_scale,news2,entered_by\r\n");
}

/* A derived mean is left out, so that it is derived again and not taken for a measured one. */
static void value_write(struct buffer *text, const struct reading *reading, enum vital vital)
{
    int value = reading->values[vital], steps = vital_steps(vital);
    buffer_add_text(text, ",");
    if (value && !(vital == VITAL_MAP && reading->map_derived))
        buffer_printf(text, "%.*f", steps > 1, (double)value / steps);
}

/* An apostrophe keeps a spreadsheet from running what follows, and the import takes it off. */
static void text_write(struct buffer *text, const char *cell)
{
    const char *quote = strpbrk(cell, ",;\"") ? "\"" : "";
    buffer_printf(text, ",%s%s", quote, *cell && strchr("=+-@'", *cell) ? "'" : "");
    for (const char *at = cell; *at; at++)
        buffer_add(text, *at == '"' ? "\"\"" : at, *at == '"' ? 2 : 1);
    buffer_add_text(text, quote);
}

/* An incomplete score is left out, since a bare number would pass for the whole. */
static void set_write(struct buffer *text, const struct observation_set *set)
{
    static const char *const on_oxygen[] = {"", [BREATHING_AIR] = "no", [BREATHING_OXYGEN] = "yes"};
    const int *observed = set->observed;
    buffer_printf(text, ",%s,", on_oxygen[observed[OBSERVED_BREATHING]]);
    if (observed[OBSERVED_OXYGEN_FLOW])
        buffer_printf(text, "%g", (double)observed[OBSERVED_OXYGEN_FLOW] / OXYGEN_FLOW_STEPS);
    buffer_add_text(text, ",");
    if (observed[OBSERVED_CONSCIOUSNESS])
        buffer_add_text(text, consciousness_names[observed[OBSERVED_CONSCIOUSNESS]]);
    buffer_add_text(text, ",");
    if (observed[OBSERVED_SPO2_SCALE])
        buffer_printf(text, "%d", observed[OBSERVED_SPO2_SCALE]);
    buffer_add_text(text, ",");
    if (set->scored && observation_set_is_complete(set))
        buffer_printf(text, "%d", observation_set_score(set).total);
    text_write(text, set->by);
}

void export_row(struct buffer *text, const struct reading *reading,
                const struct observation_set *set)
{
    char time[RFC3339_SIZE];
    buffer_add_text(text, rfc3339_format(time, reading->time));
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        value_write(text, reading, vital);
    buffer_add_text(text, ",");
    for (int bit = 0; bit < FLAG_COUNT; bit++)
        if (reading->flags & 1u << bit)
            buffer_printf(text, "%s%s", flag_name(bit), reading->flags >> (bit + 1) ? " " : "");
    buffer_printf(text, ",%s,%s",
                  verdict_name(reading_vitals(reading) ? reading->verdict : VERDICT_ACCEPTED),
                  source_name(reading->source));
    text_write(text, reading->device);
    set_write(text, set);
    buffer_add_text(text, "\r\n");
}
