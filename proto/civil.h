/* The Gregorian calendar and RFC 3339, with no clock and no zone database. An instant is a count of
 * milliseconds since 1970 in UTC. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define SECOND_MS INT64_C(1000)
#define MINUTE_MS (60 * SECOND_MS)
#define HOUR_MS (60 * MINUTE_MS)
#define DAY_MS (24 * HOUR_MS)

/* What a clock on a wall shows. Months and days count from 1. */
struct civil {
    int year, month, day, hour, minute, second, millisecond;
};

/* Whether that date and time exist, in the years 0 to 9999. A leap second does. */
bool civil_valid(const struct civil *civil);

/* The instant at which a clock in UTC shows `civil`, and back. */
int64_t civil_to_instant(const struct civil *civil);
struct civil civil_from_instant(int64_t instant);

enum { RFC3339_SIZE = sizeof "2026-03-01T08:15:00.000Z" };

/* Writes an instant of the years 0 to 9999 in UTC, with milliseconds where they are not zero.
 * Returns `text`. */
char *rfc3339_format(char text[RFC3339_SIZE], int64_t instant);

/* Reads a date and time. Also taken: a space for the T, no seconds, +HHMM, +HH, a date alone, and
 * no zone, when `*zoned` is false and the time is read as if in UTC. False if `text` is not one. */
bool rfc3339_parse(const char *text, int64_t *instant, bool *zoned);
