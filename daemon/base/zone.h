/* The station's time zone. The C library keeps one zone for a process, so it is chosen once, before
 * any thread starts. A "local" time is what a wall clock shows, counted as if it were UTC. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { ZONE_NAME_SIZE = 64 };

/* Whether the zone database has `name`, such as Europe/London. */
bool zone_exists(const char *name);

/* The name of the machine's own zone, or UTC. */
void zone_of_machine(char name[ZONE_NAME_SIZE]);

void zone_select(const char *name);

int64_t zone_to_local(int64_t instant);

/* In a repeated hour, the instant nearer to `near`. A skipped time is read by the clock as it stood
 * before the change. */
int64_t zone_from_local(int64_t local, int64_t near);
