/* Finds each destination's kind of notifier, and reads what all kinds have in common. */
#include "daemon/outbox/notifications/settings.h"

#include "daemon/base/memory.h"
#include "daemon/outbox/notifications/kind.h"

static const struct notifier_kind *kind_read(struct settings *file, const char *section)
{
#define ADDRESS_OF(kind) &(kind),
    static const struct notifier_kind *const kinds[] = {NOTIFIER_KINDS(ADDRESS_OF)};
    const char *names[COUNT_OF(kinds)];
    for (size_t i = 0; i < COUNT_OF(names); i++)
        names[i] = kinds[i]->name;
    int kind = settings_choice(file, section, "kind", names, COUNT_OF(names), -1);
    if (kind >= 0)
        return kinds[kind];
    struct buffer others = {0};
    for (size_t i = 0; i + 1 < COUNT_OF(names); i++)
        buffer_printf(&others, "%s%s", i ? ", " : "", names[i]);
    settings_fail(file, section, "kind", "must be %s or %s", others.data,
                  names[COUNT_OF(names) - 1]);
    buffer_free(&others);
    return NULL;
}

static void destination_read(struct settings *file, const char *section,
                             struct destination *destination)
{
    const struct notifier_kind *kind = destination->kind = kind_read(file, section);
    if (!kind)
        return;
    destination->audience->kind = kind->name;
    struct remote *remote = &destination->remote;
    remote_settings_read(file, section, kind->scheme, remote);
    remote->timeout = settings_duration(file, section, "timeout", 15 * SECOND_MS);
    if (remote->timeout < SECOND_MS || remote->timeout > MINUTE_MS)
        settings_fail(file, section, "timeout", "must be from 1s to 60s");
    if (kind->settings_read)
        kind->settings_read(file, section, destination);
}

void destinations_read(struct settings *file, struct paging_settings *paging,
                       struct destination destinations[AUDIENCES_MAX])
{
    for (size_t i = 0; i < paging->count; i++) {
        destinations[i] = (struct destination){.audience = &paging->audiences[i]};
        destination_read(file, paging->sections[i], &destinations[i]);
    }
}
