#include "daemon/ward/pause.h"

void pause_review(struct alarm *alarm)
{
    enum priority present = alarm->active ? alarm->priority : PRIORITY_LOW;
    if (!alarm->open || (present == PRIORITY_HIGH && alarm->paused_at < PRIORITY_HIGH))
        alarm->paused_at = PRIORITY_NONE;
    else if (present < alarm->paused_at)
        alarm->paused_at = present;
}
