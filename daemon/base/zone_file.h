/* A zone other than the station's, read from the zone database (RFC 8536), since the C library
 * keeps only one for a process. Safe on any thread. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/base/zone.h"

/* Starts as {0}. */
struct zone_file {
    char name[ZONE_NAME_SIZE];
    struct buffer bytes;
    const unsigned char *changes, *kind_of_change, *kinds;
    size_t change_count, kind_count;
    bool goes_on_changing; /* by a rule, after the last change that is listed */
};

/* Makes `zone` the one with that name, unless it is already. False if there is none. */
bool zone_file_open(struct zone_file *zone, const char *name);

/* Finds the parts in `zone->bytes`, as opening does. False if the file is damaged. */
bool zone_file_parse(struct zone_file *zone);

/* In a repeated hour, the earlier instant. False for a time beyond the changes listed. */
bool zone_file_from_local(const struct zone_file *zone, int64_t local, int64_t *instant);

void zone_file_close(struct zone_file *zone);
