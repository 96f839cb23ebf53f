#include "daemon/base/zone_file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/file.h"
#include "daemon/base/text.h"
#include "proto/civil.h"

enum { FILE_MAX = 256 * 1024, HEADER_SIZE = 44, COUNTS_AT = 20, KIND_SIZE = 6, OFFSET_MAX_H = 26 };
enum count { UT_MARKS, STANDARD_MARKS, LEAPS, CHANGES, KINDS, LETTERS };

static uint64_t big_endian(const unsigned char *bytes, size_t size)
{
    uint64_t value = 0;
    while (size--)
        value = value << 8 | *bytes++;
    return value;
}

static size_t count_of(const unsigned char *header, enum count count)
{
    return big_endian(header + COUNTS_AT + 4 * count, 4);
}

static size_t block_size(const unsigned char *header, size_t time_size)
{
    return HEADER_SIZE + count_of(header, CHANGES) * (time_size + 1) +
           count_of(header, KINDS) * KIND_SIZE + count_of(header, LETTERS) +
           count_of(header, LEAPS) * (time_size + 4) + count_of(header, STANDARD_MARKS) +
           count_of(header, UT_MARKS);
}

static int64_t offset_of(const struct zone_file *zone, size_t kind)
{
    return (int32_t)big_endian(zone->kinds + KIND_SIZE * kind, 4) * SECOND_MS;
}

/* The file holds its data twice: with 32-bit times, and then with 64-bit ones. */
bool zone_file_parse(struct zone_file *zone)
{
    const unsigned char *bytes = (const unsigned char *)zone->bytes.data;
    size_t size = zone->bytes.size;
    if (size < HEADER_SIZE || block_size(bytes, 4) + HEADER_SIZE > size)
        return false;
    const unsigned char *header = bytes + block_size(bytes, 4);
    size_t end = block_size(bytes, 4) + block_size(header, 8);
    if (end > size)
        return false;
    zone->change_count = count_of(header, CHANGES);
    zone->kind_count = count_of(header, KINDS);
    zone->changes = header + HEADER_SIZE;
    zone->kind_of_change = zone->changes + 8 * zone->change_count;
    zone->kinds = zone->kind_of_change + zone->change_count;
    zone->goes_on_changing = memchr(bytes + end, ',', size - end) != NULL;
    for (size_t i = 0; i < zone->change_count; i++)
        if (zone->kind_of_change[i] >= zone->kind_count)
            return false;
    for (size_t kind = 0; kind < zone->kind_count; kind++)
        if (llabs(offset_of(zone, kind)) > OFFSET_MAX_H * HOUR_MS)
            return false;
    return zone->kind_count > 0;
}

bool zone_file_open(struct zone_file *zone, const char *name)
{
    if (*zone->name && text_equal(zone->name, name))
        return true;
    zone_file_close(zone);
    char path[2 * ZONE_NAME_SIZE];
    struct problem problem = {0};
    snprintf(path, sizeof path, "/usr/share/zoneinfo/%s", name);
    if (!zone_exists(name) || !file_read(path, FILE_MAX, &zone->bytes, &problem) ||
        !zone_file_parse(zone))
        return false;
    TEXT_COPY(zone->name, name);
    return true;
}

static size_t changes_before(const struct zone_file *zone, int64_t instant)
{
    size_t low = 0, high = zone->change_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if ((int64_t)big_endian(zone->changes + 8 * middle, 8) <= instant / SECOND_MS)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static int64_t offset_at(const struct zone_file *zone, int64_t instant)
{
    size_t changes = changes_before(zone, instant);
    return offset_of(zone, changes ? zone->kind_of_change[changes - 1] : 0);
}

bool zone_file_from_local(const struct zone_file *zone, int64_t local, int64_t *instant)
{
    int64_t before = offset_at(zone, local - DAY_MS), after = offset_at(zone, local + DAY_MS);
    bool changed =
        offset_at(zone, local - before) != before && offset_at(zone, local - after) == after;
    *instant = local - (changed ? after : before);
    return !zone->goes_on_changing || changes_before(zone, *instant) < zone->change_count;
}

void zone_file_close(struct zone_file *zone)
{
    buffer_free(&zone->bytes);
    *zone = (struct zone_file){0};
}
