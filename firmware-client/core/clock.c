/* Uptime, and the time of day: the board's calendar, or else what the station's messages tell.
 *
 * A message may be late but never early, so its time only puts the clock forward. A receipt for the
 * newest reading was also written after that reading was, which bounds the clock from above. */
#include "firmware-client/core/parts.h"

enum { COMMAND_LIFE_MS = 30000 };

static int64_t calendar_read(const struct cuff_port *port)
{
    return port->calendar_ms ? port->calendar_ms(port->context) : 0;
}

void cuff_clock_step(struct cuff *cuff)
{
    const struct cuff_port *port = &cuff->port;
    uint32_t clock = port->clock_ms(port->context);
    cuff->now += (uint32_t)(clock - cuff->clock);
    cuff->clock = clock;
    int64_t instant = calendar_read(port);
    if (instant != 0)
        cuff->epoch = instant - cuff->now;
}

int64_t cuff_clock_instant(const struct cuff *cuff)
{
    return cuff->epoch != 0 ? cuff->epoch + cuff->now : 0;
}

void cuff_clock_learn(struct cuff *cuff, int64_t instant, bool is_of_newest)
{
    if (instant == 0 || calendar_read(&cuff->port) != 0)
        return;
    int64_t least = instant - cuff->now, most = instant - cuff->link.newest_at;
    if (cuff->epoch < least)
        cuff->epoch = least;
    else if (is_of_newest && cuff->epoch > most)
        cuff->epoch = most;
}

bool cuff_clock_can_judge(const struct cuff *cuff)
{
    return cuff->epoch != 0 || cuff->now - cuff->link.online_at >= COMMAND_LIFE_MS;
}
