#include "daemon/formats/csv/export.h"

#include "proto/civil.h"

void export_header(struct buffer *text)
{
    buffer_add_text(text, "time");
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        buffer_printf(text, ",%s", vital_name(vital));
    buffer_add_text(text, ",flags,verdict,source,device\r\n");
}

/* A derived mean is left out, so that it is derived again and not taken for a measured one. */
static void value_write(struct buffer *text, const struct reading *reading, enum vital vital)
{
    int value = reading->values[vital], steps = vital_steps(vital);
    buffer_add_text(text, ",");
    if (value && !(vital == VITAL_MAP && reading->map_derived))
        buffer_printf(text, "%.*f", steps > 1, (double)value / steps);
}

/* The device's name is the only text from outside. DEVICE_NAME_RULE leaves it nothing to quote, and
 * of the signs that start a formula only the minus. */
void export_row(struct buffer *text, const struct reading *reading)
{
    char time[RFC3339_SIZE];
    buffer_add_text(text, rfc3339_format(time, reading->time));
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        value_write(text, reading, vital);
    buffer_add_text(text, ",");
    for (int bit = 0; bit < FLAG_COUNT; bit++)
        if (reading->flags & 1u << bit)
            buffer_printf(text, "%s%s", flag_name(bit), reading->flags >> (bit + 1) ? " " : "");
    buffer_printf(text, ",%s,%s,%s%s\r\n", verdict_name(reading->verdict),
                  source_name(reading->source), *reading->device == '-' ? "'" : "",
                  reading->device);
}
