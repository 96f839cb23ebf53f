#include "tests/bench/load/traffic.h"

#include <stdio.h>

enum { BREACH_ONE_IN = 49, BREACH_SYS = 175 };

static uint32_t scatter(long cuff, long number)
{
    const uint64_t golden = UINT64_C(0x9e3779b97f4a7c15);
    uint64_t bits = (((uint64_t)cuff + 1) << 32 | (uint32_t)number) * golden;
    bits = (bits ^ bits >> 29) * golden;
    return (uint32_t)(bits >> 32);
}

static bool is_drawn(long cuff, long number)
{
    return number >= 0 && scatter(cuff, number) % BREACH_ONE_IN == 0;
}

void traffic_device(char device[TRAFFIC_DEVICE_SIZE], long cuff)
{
    snprintf(device, TRAFFIC_DEVICE_SIZE, "c%ld", cuff);
}

bool traffic_is_breach(long cuff, long number)
{
    return is_drawn(cuff, number) && !is_drawn(cuff, number - 1);
}

/* The id has the form of the cuff node's: a prefix that differs from cuff to cuff, and a count. */
void traffic_add(struct buffer *text, long cuff, long number, int64_t time, bool receipt)
{
    uint32_t chance = scatter(cuff, number);
    unsigned sys = traffic_is_breach(cuff, number) ? BREACH_SYS : 105 + chance % 45;
    buffer_printf(text, "{\"id\":\"%08x-%ld\",\"time\":%ld,\"sys\":%u,\"dia\":%u,\"pulse\":%u%s}",
                  scatter(cuff, -1), number, time, sys, 60 + (chance >> 8) % 30,
                  60 + (chance >> 16) % 30, receipt ? ",\"receipt\":true" : "");
}
