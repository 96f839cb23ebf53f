/* The station's own part of the settings file. */
#include <stdio.h>

#include "daemon/base/text.h"
#include "daemon/station/analyst.h"
#include "daemon/station/station.h"

/* [profile.adult] sys.high = 150, or off. */
static void profile_read(struct settings *file, enum profile profile, struct limits *limits)
{
    char section[32], key[32];
    snprintf(section, sizeof section, "profile.%s", profile_names[profile]);
    struct problem problem = {0};
    *limits = *profile_limits(profile);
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

void station_settings_read(struct settings *file, struct station_settings *settings)
{
    for (int profile = 0; profile < PROFILE_COUNT; profile++)
        profile_read(file, profile, &settings->profiles[profile]);
    summary_settings_read(file, &settings->statistics);
    retention_settings_read(file, &settings->retention);
    monitoring_read(file, &settings->monitoring);
    analysis_settings_read(file, &settings->analysis);
}
