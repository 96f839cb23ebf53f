/* Finds each sink's kind, and reads what all kinds have in common. */
#include "daemon/outbox/sinks/settings.h"

#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/outbox/sinks/kind.h"

#define PREFIX "sink."

static void sink_read(struct settings *file, const char *section, struct sink_settings *sink)
{
    static const struct sink_kind *const kinds[] = {&hl7_sink, &influx_sink};
    static const char *const starts[] = {"now", "beginning"};
    const char *const names[] = {kinds[0]->name, kinds[1]->name};
    int kind = settings_choice(file, section, "kind", names, COUNT_OF(names), -1);
    if (kind < 0) {
        settings_fail(file, section, "kind", "must be hl7 or influx");
        return;
    }
    sink->name = section + strlen(PREFIX);
    if (!device_name_valid(sink->name, strlen(sink->name)))
        settings_fail(file, section, "kind", "needs a sink whose name is " DEVICE_NAME_RULE);
    sink->kind = kinds[kind];
    sink->from_beginning =
        settings_choice(file, section, "start", starts, COUNT_OF(starts), sink->kind->is_history);
    sink->remote.timeout = settings_duration(file, section, "timeout", 30 * SECOND_MS);
    if (sink->remote.timeout < 100 || sink->remote.timeout > 10 * MINUTE_MS)
        settings_fail(file, section, "timeout", "must be from 100ms to 10m");
    sink->failing_after = settings_duration(file, section, "failing_after", MINUTE_MS);
    if (sink->failing_after < SECOND_MS || sink->failing_after > DAY_MS)
        settings_fail(file, section, "failing_after", "must be from 1s to 1d");
    sink->kind->settings_read(file, section, sink);
}

void sinks_settings_read(struct settings *file, struct sinks_settings *settings)
{
    *settings = (struct sinks_settings){0};
    for (const char *section = NULL; (section = settings_next_section(file, PREFIX, section));) {
        if (settings->count == SINKS_MAX)
            settings_fail(file, section, "kind", "is one too many: there may be %d sinks",
                          SINKS_MAX);
        else
            sink_read(file, section, &settings->each[settings->count++]);
    }
}
