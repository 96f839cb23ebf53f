/* Time zones, read from the zone database (RFC 8536), since the C library keeps only one for a
 * process. A "local" time is what a wall clock shows, counted as if it were UTC. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "daemon/base/buffer.h"

enum { ZONE_NAME_SIZE = 64 };

/* Starts as {0}, which is UTC. Its members are private. */
struct zone {
    char name[ZONE_NAME_SIZE];
    struct buffer bytes;
    const unsigned char *changes, *kind_of_change, *kinds;
    size_t change_count, kind_count, time_size;

    /* After the last change that is listed: to summer time and back, each year. */
    bool has_rule;
    struct zone_change {
        char form; /* 'M' for a weekday of a month, 'J' for a day that skips 29 February, or 0 */
        int month, week, day;
        int64_t clock;  /* since midnight, by the clock before the change */
        int64_t offset; /* after it */
    } rule[2];
};

/* Whether the zone database, in $TZDIR or its usual place, has `name`, such as Europe/London. */
bool zone_exists(const char *name);

/* The name of the machine's own zone, or UTC. */
void zone_of_machine(char name[ZONE_NAME_SIZE]);

/* Makes `zone` the one with that name, unless it is already. False, leaving UTC, if there is none
 * or its file is damaged. */
bool zone_open(struct zone *zone, const char *name);

/* Finds the parts in `zone->bytes`, as opening does. False if the file is damaged. */
bool zone_parse(struct zone *zone);

/* When the zone's clocks show `local`. In a repeated hour, the instant nearer to `near`. A skipped
 * time is read by the clock as it stood before the change. */
int64_t zone_instant(const struct zone *zone, int64_t local, int64_t near);

void zone_close(struct zone *zone);

/* Chooses the station's zone, which the next two use. Call it before any thread starts. */
void zone_select(const char *name);

int64_t zone_to_local(int64_t instant);
int64_t zone_from_local(int64_t local, int64_t near);
