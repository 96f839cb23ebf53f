/* Someone else's message, through a mapping. The input is a [source.NAME] section, the topic and
 * the message, with a form feed between each and the next. */
#include "daemon/formats/json_salvage.h"
#include "daemon/mqtt/settings.h"
#include "daemon/ward/readings.h"
#include "proto/topic.h"
#include "tests/fuzz/fuzz.h"

static void reading_take(void *context, const char *device, const struct sent_reading *sent)
{
    struct reading reading = {0};
    reading_validate(&reading, sent);
    assert(*device && (reading.verdict == VERDICT_ACCEPTED || *reading.reasons));
    ++*(size_t *)context;
}

static void message_try(const struct mapping *mapping, struct span rest)
{
    char *topic = fuzz_text(span_split(&rest, '\f'));
    cJSON *message = rest.start ? json_salvage(rest, &(struct problem){0}) : NULL;
    size_t visits = 0;
    size_t count = message ? mapping_apply(mapping, topic, message, reading_take, &visits) : 0;
    assert(visits == (count <= MESSAGE_READINGS_MAX ? count : 0));
    cJSON_Delete(message);
    free(topic);
}

void fuzz(struct span input)
{
    struct settings *file = settings_new();
    struct source_settings sources;
    fuzz_hold_files(span_split(&input, '\f'));
    settings_load(file, "cuffd.conf");
    source_settings_read(file, TOPIC_PREFIX, &sources);
    if (settings_finish(file, &(struct problem){0}) && sources.count && input.start)
        message_try(&sources.list[0].mapping, input);
    settings_free(file);
}
