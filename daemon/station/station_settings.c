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

void station_settings_read(struct settings *file, struct station_settings *settings)
{
    for (int profile = 0; profile < PROFILE_COUNT; profile++)
        profile_read(file, profile, &settings->profiles[profile]);
    summary_settings_read(file, &settings->statistics);
    retention_settings_read(file, &settings->retention);
    analysis_settings_read(file, &settings->analysis);
}
