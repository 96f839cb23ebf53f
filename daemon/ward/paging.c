#include "daemon/ward/paging.h"

#include <stdio.h>
#include <string.h>

#define RETRY_FIRST (SECOND_MS / 2)
#define RETRY_MOST (30 * SECOND_MS)

const char *const channel_names[] = {"webhook", "ntfy", "email"};

/* An alarm with no ward belongs to every ward. */
static bool audience_covers(const struct audience *audience, const char *ward)
{
    char line[WARD_MAX + 3];
    snprintf(line, sizeof line, "\n%s\n", ward);
    return !*audience->wards || !*ward || strstr(audience->wards, line);
}

bool audience_is_due(const struct audience *audience, const struct alarm *alarm, struct moment now)
{
    if (!alarm->open || alarm->acknowledged.time || alarm->priority < audience->priority ||
        !audience_covers(audience, alarm->ward))
        return false;
    return !audience->after ||
           (!alarm->paused_at && now.steady - alarm->timer_start >= audience->after);
}

bool event_is_page(enum alarm_event event)
{
    return event == ALARM_RAISED || event == ALARM_WORSENED || event == ALARM_ESCALATED;
}

int64_t retry_delay(int64_t failures)
{
    int64_t delay = RETRY_FIRST;
    while (--failures > 0 && delay < RETRY_MOST)
        delay *= 2;
    return delay < RETRY_MOST ? delay : RETRY_MOST;
}
