#include "daemon/ward/notifications.h"

#include <string.h>

#include "daemon/base/fold.h"
#include "daemon/base/text.h"

#define RETRY_FIRST (SECOND_MS / 2)
#define RETRY_MOST (30 * SECOND_MS)

/* Whether one of the names between `separators` is the ward's. */
static bool names_hold(const char *names, const char *separators, const char *ward)
{
    char name[AUDIENCE_WARDS_SIZE];
    for (size_t size; *(names += strspn(names, separators)); names += size) {
        size = strcspn(names, separators);
        text_copy(name, size + 1, names);
        if (text_equal(name, ward) || fold_keys_equal(name, ward))
            return true;
    }
    return false;
}

/* "Elm, Oak" in quotes may be one name or two, and it is safer to page for both. */
bool audience_covers(const struct audience *audience, const char *ward)
{
    const char *wards = audience->wards;
    return !*wards || !*ward || names_hold(wards, "\n", ward) ||
           (strchr(wards, ',') && names_hold(wards, "\n,", ward));
}

bool audience_includes(const struct audience *audience, const char *address)
{
    const char *rest = audience->recipients ? audience->recipients : "";
    for (struct span each; list_next(&rest, &each);)
        if (each.size == strlen(address) && !memcmp(each.start, address, each.size))
            return true;
    return false;
}

bool audience_is_due(const struct audience *audience, const struct alarm *alarm, struct moment now)
{
    /* That nobody hears of a ward is for the other wards' destinations to hear. */
    bool unpaged = alarm->key.condition == CONDITION_WARD_UNPAGED;
    if (!alarm->open || alarm->acknowledged.time || alarm->confirming ||
        alarm->priority < audience->priority ||
        !audience_covers(audience, unpaged ? "" : alarm->ward))
        return false;
    return !audience->after ||
           (!alarm->paused_at && now.steady - alarm->timer_start >= audience->after);
}

bool event_is_page(enum alarm_event event)
{
    return event == ALARM_RAISED || event == ALARM_WORSENED || event == ALARM_ESCALATED;
}

static int64_t delay_doubled(int64_t delay, int64_t most, int64_t count)
{
    while (--count > 0 && delay < most)
        delay *= 2;
    return delay < most ? delay : most;
}

int64_t retry_delay(int64_t failures)
{
    return delay_doubled(RETRY_FIRST, RETRY_MOST, failures);
}

/* ntfy forgives an address one failed login a minute, and one request every five seconds. */
int64_t rebuff_delay(enum rebuff rebuff, int64_t count)
{
    return rebuff == REBUFF_CREDENTIALS ? delay_doubled(15 * SECOND_MS, 2 * MINUTE_MS, count)
                                        : delay_doubled(5 * SECOND_MS, 2 * MINUTE_MS, count);
}
