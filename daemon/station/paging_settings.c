#include "daemon/station/paging_settings.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/buffer.h"
#include "daemon/base/list.h"
#include "daemon/base/text.h"

#define SECTION_PREFIX "notify."

/* As list_next(), but a name in quotes may hold commas, and loses its quotes. */
static bool ward_next(const char **rest, struct span *ward)
{
    if (!list_next(rest, ward))
        return false;
    const char *end = strchr("\"'", *ward->start) ? strchr(ward->start + 1, *ward->start) : NULL;
    if (end && strchr(",", end[1 + strspn(end + 1, " \t")])) {
        *ward = (struct span){ward->start + 1, (size_t)(end - ward->start - 1)};
        *rest = end + 1;
    }
    return true;
}

static void wards_read(struct settings *file, const char *section, struct audience *audience)
{
    const char *list = settings_text(file, section, "wards", NULL);
    if (!list)
        return;
    struct buffer lines = {0};
    for (struct span ward; ward_next(&list, &ward);)
        if (ward.size)
            buffer_printf(&lines, "%s%.*s\n", lines.size ? "" : "\n", (int)ward.size, ward.start);
    if (!lines.size || lines.size >= sizeof audience->wards)
        settings_fail(file, section, "wards", "must name wards, in at most 1,000 characters");
    TEXT_COPY(audience->wards, lines.data);
    buffer_free(&lines);
}

static void audience_read(struct settings *file, const char *section, struct audience *audience)
{
    audience->name = section + strlen(SECTION_PREFIX);
    if (!device_name_valid(audience->name, strlen(audience->name)))
        settings_fail(file, section, "kind", "needs a section whose name is " DEVICE_NAME_RULE);
    int channel = settings_choice(file, section, "kind", channel_names, CHANNEL_COUNT, -1);
    if (channel < 0)
        settings_fail(file, section, "kind", "must be webhook, ntfy or email");
    audience->channel = channel < 0 ? CHANNEL_WEBHOOK : channel;
    audience->priority =
        settings_choice(file, section, "priority", priority_names, PRIORITY_COUNT, PRIORITY_MEDIUM);
    audience->after = settings_duration(file, section, "after", 0);
    audience->with_names = settings_switch(file, section, "names", false);
    if (audience->channel == CHANNEL_EMAIL)
        audience->recipients = settings_text(file, section, "to", "");
    wards_read(file, section, audience);
}

static void base_url_default(const struct address *listen, bool tls,
                             struct paging_settings *settings)
{
    char machine[256] = "";
    const char *host = listen->host;
    if ((text_equal(host, "0.0.0.0") || text_equal(host, "::")) &&
        gethostname(machine, sizeof machine - 1) == 0)
        host = machine;
    bool bracketed = strchr(host, ':');
    snprintf(settings->base_url, sizeof settings->base_url, "%s://%s%s%s:%d",
             tls ? "https" : "http", bracketed ? "[" : "", host, bracketed ? "]" : "",
             listen->port);
}

static void base_url_read(struct settings *file, struct paging_settings *settings)
{
    const char *url = settings_text(file, "notifications", "base_url", NULL);
    if (!url)
        return;
    size_t size = strlen(url);
    if (!(text_starts(url, "http://") || text_starts(url, "https://")) || strpbrk(url, " #?") ||
        text_has_control(url) || size > 300)
        settings_fail(file, "notifications", "base_url",
                      "must be an address such as https://ward.example, of at most 300 characters");
    else
        text_copy(settings->base_url, size + (url[size - 1] != '/'), url);
}

void paging_settings_read(struct settings *file, const struct address *listen, bool tls,
                          struct paging_settings *settings)
{
    *settings = (struct paging_settings){
        .stale_after = settings_duration(file, "notifications", "stale_after", MINUTE_MS),
        .failing_after = settings_duration(file, "notifications", "failing_after", MINUTE_MS),
        .kept_for = settings_duration(file, "retention", "deliveries", 30 * DAY_MS),
    };
    base_url_default(listen, tls, settings);
    base_url_read(file, settings);
    for (const char *section = NULL;
         (section = settings_next_section(file, SECTION_PREFIX, section));) {
        if (settings->count == AUDIENCES_MAX) {
            settings_fail(file, section, "kind", "is one too many: the limit is %d destinations",
                          AUDIENCES_MAX);
            return;
        }
        settings->sections[settings->count] = section;
        audience_read(file, section, &settings->audiences[settings->count++]);
    }
}

const struct audience *audience_find(const struct paging_settings *settings, const char *name)
{
    for (size_t i = 0; i < settings->count; i++)
        if (text_equal(settings->audiences[i].name, name))
            return &settings->audiences[i];
    return NULL;
}
