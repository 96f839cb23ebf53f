#include "daemon/base/clock.h"

#include <time.h>

static int64_t milliseconds_of(clockid_t id)
{
    struct timespec time;
    clock_gettime(id, &time);
    return time.tv_sec * SECOND_MS + time.tv_nsec / 1000000;
}

void clock_start(struct clock *clock, int64_t skew)
{
    clock->steady_offset = milliseconds_of(CLOCK_REALTIME) - skew - milliseconds_of(CLOCK_BOOTTIME);
}

struct moment clock_now(const struct clock *clock)
{
    if (clock->simulated)
        return *clock->simulated;
    return (struct moment){.wall = milliseconds_of(CLOCK_REALTIME),
                           .steady = milliseconds_of(CLOCK_BOOTTIME) + clock->steady_offset};
}
