#include "daemon/base/zone.h"

#include <assert.h>
#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/file.h"
#include "daemon/base/log.h"
#include "daemon/base/text.h"
#include "proto/civil.h"

enum { FILE_MAX = 256 * 1024, HEADER_SIZE = 44, VERSION_AT = 4, COUNTS_AT = 20, KIND_SIZE = 6 };
enum { OFFSET_MAX_H = 26, CLOCK_MAX_H = 167, DAYS_IN_400_YEARS = 146097, WEEKDAY_OF_1970 = 4 };
enum count { UT_MARKS, STANDARD_MARKS, LEAPS, CHANGES, KINDS, LETTERS };
enum { TO_SUMMER, TO_WINTER };

static struct zone station_zone;

/* The rule that ends a file, as in CET-1CEST,M3.5.0,M10.5.0/3. A slim file lists no change that its
 * rule gives, so there even today's time depends on it. */

static bool mark_take(const char **at, char mark)
{
    bool found = **at == mark;
    *at += found;
    return found;
}

static bool whole_take(const char **at, int least, int most, int *value)
{
    const char *start = *at;
    for (*value = 0; isdigit((unsigned char)**at) && *value <= most; ++*at)
        *value = *value * 10 + (**at - '0');
    return *at > start && *value >= least && *value <= most;
}

static bool abbreviation_take(const char **at)
{
    const char *start = *at;
    if (mark_take(at, '<')) {
        *at += strcspn(*at, ">");
        return mark_take(at, '>');
    }
    while (isalpha((unsigned char)**at))
        ++*at;
    return *at > start;
}

static bool duration_take(const char **at, int most_hours, int64_t *duration)
{
    int hours, minutes = 0, seconds = 0;
    bool negative = !mark_take(at, '+') && mark_take(at, '-');
    if (!whole_take(at, 0, most_hours, &hours) ||
        (mark_take(at, ':') && !whole_take(at, 0, 59, &minutes)) ||
        (mark_take(at, ':') && !whole_take(at, 0, 59, &seconds)))
        return false;
    *duration = (negative ? -1 : 1) * (hours * HOUR_MS + minutes * MINUTE_MS + seconds * SECOND_MS);
    return true;
}

static bool change_day_take(const char **at, struct zone_change *change)
{
    if (mark_take(at, 'M')) {
        change->form = 'M';
        return whole_take(at, 1, 12, &change->month) && mark_take(at, '.') &&
               whole_take(at, 1, 5, &change->week) && mark_take(at, '.') &&
               whole_take(at, 0, 6, &change->day);
    }
    change->form = mark_take(at, 'J') ? 'J' : 0;
    return whole_take(at, change->form == 'J', 365, &change->day);
}

static bool change_take(const char **at, struct zone_change *change)
{
    change->clock = 2 * HOUR_MS;
    return mark_take(at, ',') && change_day_take(at, change) &&
           (!mark_take(at, '/') || duration_take(at, CLOCK_MAX_H, &change->clock));
}

/* Its offsets count westwards. */
static bool rule_parse(struct zone_change rule[2], const char *at)
{
    int64_t winter;
    if (!mark_take(&at, '\n') || !abbreviation_take(&at) || !duration_take(&at, 24, &winter) ||
        !abbreviation_take(&at))
        return false;
    int64_t summer = winter - HOUR_MS;
    if (*at != ',' && !duration_take(&at, 24, &summer))
        return false;
    rule[TO_SUMMER].offset = -summer;
    rule[TO_WINTER].offset = -winter;
    return change_take(&at, &rule[TO_SUMMER]) && change_take(&at, &rule[TO_WINTER]);
}

/* In days since 1970. The month after December is 13. */
static int64_t month_start(int year, int month)
{
    struct civil first = {.year = year + month / 13, .month = (month - 1) % 12 + 1, .day = 1};
    return civil_to_instant(&first) / DAY_MS;
}

static int64_t change_day(const struct zone_change *change, int year)
{
    if (change->form == 'J' && change->day >= 60)
        return month_start(year, 3) + change->day - 60;
    if (change->form != 'M')
        return month_start(year, 1) + change->day - (change->form == 'J');
    int64_t first = month_start(year, change->month);
    int64_t day = first + ((change->day - first - WEEKDAY_OF_1970) % 7 + 7) % 7;
    day += INT64_C(7) * (change->week - 1);
    return day < month_start(year, change->month + 1) ? day : day - 7; /* week 5 is the last */
}

/* That of the latest change. Summer time that lasts all year ends just as it begins again. */
static int64_t rule_offset_at(const struct zone_change rule[2], int64_t instant)
{
    instant %= DAYS_IN_400_YEARS * DAY_MS; /* after which the calendar repeats */
    int this_year = civil_from_instant(instant).year;
    int64_t latest = INT64_MIN, offset = 0;
    for (int year = this_year - 2; year <= this_year + 1; year++)
        for (int i = TO_SUMMER; i <= TO_WINTER; i++) {
            int64_t at = change_day(&rule[i], year) * DAY_MS + rule[i].clock - rule[!i].offset;
            if (at <= instant && at >= latest) {
                latest = at;
                offset = rule[i].offset;
            }
        }
    assert(latest != INT64_MIN); /* no change strays more than eight days from its year */
    return offset;
}

/* The changes that a file lists. */

static int64_t big_endian(const unsigned char *bytes, size_t size)
{
    assert(size == 4 || size == 8);
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | bytes[i];
    return size == 4 ? (int32_t)value : (int64_t)value;
}

static size_t count_of(const unsigned char *header, enum count count)
{
    return (uint32_t)big_endian(header + COUNTS_AT + 4 * count, 4);
}

static size_t block_size(const unsigned char *header, size_t time_size)
{
    return HEADER_SIZE + count_of(header, CHANGES) * (time_size + 1) +
           count_of(header, KINDS) * KIND_SIZE + count_of(header, LETTERS) +
           count_of(header, LEAPS) * (time_size + 4) + count_of(header, STANDARD_MARKS) +
           count_of(header, UT_MARKS);
}

static int64_t offset_of(const struct zone *zone, size_t kind)
{
    assert(kind < zone->kind_count);
    return big_endian(zone->kinds + KIND_SIZE * kind, 4) * SECOND_MS;
}

static bool kinds_valid(const struct zone *zone)
{
    for (size_t i = 0; i < zone->change_count; i++)
        if (zone->kind_of_change[i] >= zone->kind_count)
            return false;
    for (size_t kind = 0; kind < zone->kind_count; kind++)
        if (llabs(offset_of(zone, kind)) > OFFSET_MAX_H * HOUR_MS)
            return false;
    return zone->kind_count > 0;
}

/* From version 2 on, the file holds its data twice: with 32-bit times, and then with 64-bit ones.
 */
bool zone_parse(struct zone *zone)
{
    const unsigned char *bytes = (const unsigned char *)zone->bytes.data;
    size_t size = zone->bytes.size;
    if (size < HEADER_SIZE)
        return false;
    size_t start = bytes[VERSION_AT] ? block_size(bytes, 4) : 0;
    if (start > size - HEADER_SIZE)
        return false;
    const unsigned char *header = bytes + start;
    zone->time_size = start ? 8 : 4;
    size_t end = start + block_size(header, zone->time_size);
    if (end > size)
        return false;
    zone->change_count = count_of(header, CHANGES);
    zone->kind_count = count_of(header, KINDS);
    zone->changes = header + HEADER_SIZE;
    zone->kind_of_change = zone->changes + zone->time_size * zone->change_count;
    zone->kinds = zone->kind_of_change + zone->change_count;
    const char *rule = zone->bytes.data + end;
    zone->has_rule = strchr(rule, ',') != NULL;
    return kinds_valid(zone) && (!zone->has_rule || rule_parse(zone->rule, rule));
}

static size_t changes_before(const struct zone *zone, int64_t instant)
{
    int64_t seconds = instant / SECOND_MS - (instant % SECOND_MS < 0);
    size_t low = 0, high = zone->change_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (big_endian(zone->changes + zone->time_size * middle, zone->time_size) <= seconds)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static int64_t offset_at(const struct zone *zone, int64_t instant)
{
    if (!zone->kind_count)
        return 0;
    size_t changes = changes_before(zone, instant);
    if (zone->has_rule && changes == zone->change_count)
        return rule_offset_at(zone->rule, instant);
    return offset_of(zone, changes ? zone->kind_of_change[changes - 1] : 0);
}

int64_t zone_instant(const struct zone *zone, int64_t local, int64_t near)
{
    int64_t by_old_clock = local - offset_at(zone, local - DAY_MS);
    int64_t by_new_clock = local - offset_at(zone, local + DAY_MS);
    if (by_new_clock + offset_at(zone, by_new_clock) != local)
        return by_old_clock;
    if (by_old_clock + offset_at(zone, by_old_clock) != local)
        return by_new_clock;
    return llabs(by_old_clock - near) <= llabs(by_new_clock - near) ? by_old_clock : by_new_clock;
}

/* The database. UTC needs no file. */

static bool database_read(const char *name, struct buffer *bytes)
{
    if (strlen(name) >= ZONE_NAME_SIZE || *name == '/' || strchr(name, '.'))
        return false;
    const char *folder = getenv("TZDIR");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder && *folder ? folder : "/usr/share/zoneinfo", name);
    return file_read(path, FILE_MAX, bytes, &(struct problem){0}) &&
           text_starts(bytes->data, "TZif");
}

bool zone_exists(const char *name)
{
    struct buffer bytes = {0};
    bool exists = text_equal(name, "UTC") || database_read(name, &bytes);
    buffer_free(&bytes);
    return exists;
}

void zone_of_machine(char name[ZONE_NAME_SIZE])
{
    static const char folder[] = "zoneinfo/";
    char target[PATH_MAX] = "";
    const char *found = NULL;
    if (readlink("/etc/localtime", target, sizeof target - 1) > 0)
        found = strstr(target, folder);
    if (found)
        found += strlen(folder);
    text_copy(name, ZONE_NAME_SIZE, found && zone_exists(found) ? found : "UTC");
}

bool zone_open(struct zone *zone, const char *name)
{
    if (*zone->name && text_equal(zone->name, name))
        return true;
    zone_close(zone);
    if (!text_equal(name, "UTC") && !(database_read(name, &zone->bytes) && zone_parse(zone))) {
        zone_close(zone);
        return false;
    }
    TEXT_COPY(zone->name, name);
    return true;
}

void zone_close(struct zone *zone)
{
    buffer_free(&zone->bytes);
    *zone = (struct zone){0};
}

void zone_select(const char *name)
{
    if (!zone_open(&station_zone, name))
        log_error("the zone database's file for %s is damaged, so local time is UTC", name);
}

int64_t zone_to_local(int64_t instant)
{
    return instant + offset_at(&station_zone, instant);
}

int64_t zone_from_local(int64_t local, int64_t near)
{
    return zone_instant(&station_zone, local, near);
}
