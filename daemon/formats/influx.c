#include "daemon/formats/influx.h"

static void values_write(struct buffer *out, const struct change *change)
{
    const struct reading *reading = change->reading;
    const char *separator = "";
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        if (!reading->values[vital])
            continue;
        buffer_printf(out, "%s%s=%g", separator, vital_name(vital),
                      (double)reading->values[vital] / vital_steps(vital));
        separator = ",";
    }
    if (reading->verdict == VERDICT_SUSPECT)
        buffer_add_text(out, ",suspect=1");
    if (change->revision)
        buffer_printf(out, ",revision=%ld", change->revision);
}

void line_protocol_write(struct buffer *out, const char *site, const struct change *change)
{
    const struct reading *reading = change->reading;
    buffer_printf(out, "vitals,device=%s,patient=%ld,site=%s ",
                  reading->source == SOURCE_CUFF ? reading->device : source_name(reading->source),
                  change->patient->id, site);
    if (change->kind == CHANGE_FILED)
        values_write(out, change);
    else if (change->kind == CHANGE_WITHDRAWN)
        buffer_printf(out, "withdrawn=%ld", change->revision);
    else
        buffer_add_text(out, "suspect=1");
    buffer_printf(out, " %ld000000\n", reading->time);
}
