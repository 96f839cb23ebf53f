#include "daemon/mqtt/source_settings.h"

#include <mosquitto.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/memory.h"

static bool filter_valid(const char *filter)
{
    return *filter != '$' && mosquitto_sub_topic_check(filter) == MOSQ_ERR_SUCCESS &&
           mosquitto_validate_utf8(filter, (int)strlen(filter)) == MOSQ_ERR_SUCCESS;
}

/* A broker may deliver a message once for each filter that it matches. */
static bool filters_overlap(const char *first, const char *second)
{
    struct span a = span_of(first), b = span_of(second), rest = span_of("#"), one = span_of("+");
    while (!span_equal(a, rest) && !span_equal(b, rest)) {
        if (!a.start || !b.start)
            return !a.start && !b.start;
        struct span x = span_split(&a, '/'), y = span_split(&b, '/');
        if (!span_equal(x, y) && !span_equal(x, one) && !span_equal(y, one))
            return false;
    }
    return true;
}

static void topic_check(struct settings *file, const char *prefix,
                        const struct source_settings *earlier, const struct topic_source *source)
{
    char own[TOPIC_SIZE];
    snprintf(own, sizeof own, "%s/#", prefix);
    if (!*source->topic || !filter_valid(source->topic))
        settings_fail(file, source->section, "topic", "must be a topic filter such as bridge/+/bp");
    if (source->except && !filter_valid(source->except))
        settings_fail(file, source->section, "except", "must be a topic filter");
    if (filters_overlap(source->topic, own))
        settings_fail(file, source->section, "topic", "overlaps the station's own, %s", own);
    for (size_t i = 0; i < earlier->count; i++)
        if (filters_overlap(source->topic, earlier->list[i].topic))
            settings_fail(file, source->section, "topic", "overlaps that of [%s]",
                          earlier->list[i].section);
}

void source_settings_read(struct settings *file, const char *prefix,
                          struct source_settings *sources)
{
    static const char *const fates[] = {"review", "ignore"};
    sources->count = 0;
    for (const char *section = NULL; (section = settings_next_section(file, "source.", section));) {
        if (sources->count == SOURCES_MAX) {
            settings_fail(file, section, "topic", "is one too many: there may be %d sources",
                          SOURCES_MAX);
            return;
        }
        struct topic_source *source = &sources->list[sources->count];
        source->section = section;
        source->topic = settings_text(file, section, "topic", "");
        source->except = settings_text(file, section, "except", NULL);
        source->ignores_others =
            settings_choice(file, section, "others", fates, COUNT_OF(fates), 0);
        topic_check(file, prefix, sources, source);
        mapping_settings_read(file, section, &source->mapping);
        sources->count++;
    }
}
