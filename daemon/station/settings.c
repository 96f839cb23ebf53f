/* The station's own part of the settings file. */
#include "daemon/station/settings.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/buffer.h"
#include "daemon/base/text.h"

/* [profile.adult] sys.high = 150, or off. */
static void profile_read(struct settings *file, enum profile profile, struct limits *limits)
{
    char section[32], key[32];
    snprintf(section, sizeof section, "profile.%s", profile_names[profile]);
    struct problem problem = {0};
    *limits = profile_limits(profile);
    for (int cell = 0; cell < VITAL_COUNT * LIMIT_COUNT; cell++) {
        int vital = cell / LIMIT_COUNT, limit = cell % LIMIT_COUNT;
        snprintf(key, sizeof key, "%s.%s", vital_name(vital), limit_names[limit]);
        const char *text = settings_text(file, section, key, NULL);
        double value;
        if (!text)
            continue;
        if (text_equal(text, "off"))
            limits->of[vital][limit] = 0;
        else if (!text_to_number(text, &value))
            settings_fail(file, section, key, "must be a number, or off");
        else if (!limits_set(limits, vital, limit, value, &problem))
            settings_fail(file, section, key, "is wrong: %s", problem.detail);
    }
    if (!limits_check(limits, &problem))
        settings_fail(file, section, "limits", "are out of order: %s", problem.detail);
}

static int64_t time_read(struct settings *file, const char *key, int64_t fallback, int least_s)
{
    int64_t time = settings_duration(file, "monitoring", key, fallback);
    if (time < least_s * SECOND_MS || time > DAY_MS)
        settings_fail(file, "monitoring", key, "must be from %ds to 1d", least_s);
    return time;
}

static void monitoring_read(struct settings *file, struct monitoring_settings *settings)
{
    settings->overdue_grace = time_read(file, "overdue_grace", 5 * MINUTE_MS, 0);
    settings->cuff_lost = time_read(file, "cuff_lost", MINUTE_MS, 1);
    settings->cuff_silent = time_read(file, "cuff_silent", 3 * MINUTE_MS, 90);
    settings->broker_down = time_read(file, "broker_down", 15 * SECOND_MS, 3);
    settings->no_display = time_read(file, "no_display", MINUTE_MS, 1);
    settings->repeat_after = time_read(file, "repeat_after", 35 * SECOND_MS, 30);
    settings->news2_window = time_read(file, "news2_window", HOUR_MS, 60);
    settings->battery_low = (int)settings_integer(file, "monitoring", "battery_low", 15, 0, 100);
    settings->displays_needed = settings_switch(file, "monitoring", "displays_needed", false);
}

/* 0 leaves the ratio to the analysis. */
static float ratio_read(struct settings *file, const char *key)
{
    const char *text = settings_text(file, "analysis", key, NULL);
    double ratio = 0;
    if (text && (!text_to_number(text, &ratio) || (float)ratio < NIBP_RATIO_MIN ||
                 (float)ratio > NIBP_RATIO_MAX))
        settings_fail(file, "analysis", key, "must be from %g to %g", NIBP_RATIO_MIN,
                      NIBP_RATIO_MAX);
    return (float)ratio;
}

static void analysis_settings_read(struct settings *file, struct nibp_settings *settings)
{
    const char *methods[NIBP_METHODS];
    for (int method = 0; method < NIBP_METHODS; method++)
        methods[method] = nibp_method_name(method);
    *settings = (struct nibp_settings){
        .method = settings_choice(file, "analysis", "method", methods, NIBP_METHODS, NIBP_RATIO),
        .sys_ratio = ratio_read(file, "sys_ratio"),
        .dia_ratio = ratio_read(file, "dia_ratio"),
    };
}

static int64_t kept_read(struct settings *file, const char *key, int64_t fallback)
{
    const char *text = settings_text(file, "retention", key, NULL);
    if (!text)
        return fallback;
    if (text_equal(text, "forever"))
        return KEPT_FOREVER;
    int64_t kept = settings_duration(file, "retention", key, fallback);
    /* Someone who writes 6m means months. */
    if (kept < DAY_MS)
        settings_fail(file, "retention", key, "must be at least 1d, or forever");
    return kept;
}

static void retention_settings_read(struct settings *file, struct retention_settings *settings)
{
    settings->waveforms = kept_read(file, "waveforms", 30 * DAY_MS);
    settings->payloads = kept_read(file, "payloads", 30 * DAY_MS);
    settings->readings = kept_read(file, "readings", KEPT_FOREVER);
}

void station_settings_read(struct settings *file, struct station_settings *settings)
{
    for (int profile = 0; profile < PROFILE_COUNT; profile++)
        profile_read(file, profile, &settings->profiles[profile]);
    summary_settings_read(file, &settings->statistics);
    retention_settings_read(file, &settings->retention);
    monitoring_read(file, &settings->monitoring);
    analysis_settings_read(file, &settings->analysis);
}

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
    audience->priority =
        settings_choice(file, section, "priority", priority_names, PRIORITY_COUNT, PRIORITY_MEDIUM);
    audience->after = settings_duration(file, section, "after", 0);
    audience->with_names = settings_switch(file, section, "names", false);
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
