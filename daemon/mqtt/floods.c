/* Counts the busiest senders in a fixed space. */
#include "daemon/mqtt/floods.h"

#include <string.h>

#include "daemon/base/log.h"

enum { BUSY_MESSAGES = 50, FLOOD_TICKS = 3 };

void floods_count(struct floods *floods, const char *topic)
{
    const char *slash = strrchr(topic, '/');
    size_t size = slash ? (size_t)(slash - topic) : strlen(topic);
    size = size < TOPIC_SIZE ? size : TOPIC_SIZE - 1;
    struct suspect *vacant = NULL;
    for (struct suspect *each = floods->suspects; each < floods->suspects + FLOOD_SUSPECTS;
         each++) {
        if (each->size == size && memcmp(each->sender, topic, size) == 0) {
            each->messages++;
            return;
        }
        if (!each->messages && !each->busy_ticks)
            vacant = each;
    }
    if (vacant) {
        memcpy(vacant->sender, topic, size);
        vacant->sender[size] = '\0';
        vacant->size = size;
        vacant->messages = 1;
        return;
    }
    for (int i = 0; i < FLOOD_SUSPECTS; i++)
        floods->suspects[i].messages -= floods->suspects[i].messages > 0;
}

int floods_tick(struct floods *floods)
{
    int count = 0;
    for (struct suspect *each = floods->suspects; each < floods->suspects + FLOOD_SUSPECTS;
         each++) {
        bool busy = each->messages >= BUSY_MESSAGES;
        if (!busy && each->busy_ticks >= FLOOD_TICKS)
            log_info("the flood from %s has ended", each->sender);
        each->busy_ticks = busy ? each->busy_ticks + 1 : 0;
        if (each->busy_ticks == FLOOD_TICKS)
            log_warning("%s is flooding the station, with at least %d messages a second",
                        each->sender, each->messages);
        count += each->busy_ticks >= FLOOD_TICKS;
        each->messages = 0;
    }
    return count;
}
