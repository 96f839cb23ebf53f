#include "daemon/formats/fhir/parameters.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/zone.h"
#include "proto/civil.h"

enum { YEAR_SIZE = 4, MONTH_SIZE = 7, DAY_SIZE = 10, MINUTE_SIZE = 16, SECOND_SIZE = 19 };

/* The end of the last unit that `date` gives. */
static int64_t period_end(const char *date, int64_t start)
{
    size_t size = strlen(date);
    if (size < DAY_SIZE) {
        struct civil civil = civil_from_instant(start);
        int months = civil.month - 1 + (size == YEAR_SIZE ? 12 : 1);
        civil.year += months / 12;
        civil.month = months % 12 + 1;
        return civil_to_instant(&civil);
    }
    if (size == DAY_SIZE)
        return start + DAY_MS;
    if (date[MINUTE_SIZE] != ':')
        return start + MINUTE_MS;
    int64_t unit = SECOND_MS;
    if (date[SECOND_SIZE] == '.')
        for (const char *at = date + SECOND_SIZE + 1; isdigit((unsigned char)*at) && unit > 1; at++)
            unit /= 10;
    return start + unit;
}

static bool period_read(const char *date, int64_t *start, int64_t *end)
{
    char whole[64];
    size_t size = strlen(date);
    const char *rest = size == YEAR_SIZE ? "-01-01" : "";
    if (snprintf(whole, sizeof whole, "%s%s", date, size == MONTH_SIZE ? "-01" : rest) >=
        (int)sizeof whole)
        return false;
    /* The + of an offset arrives as a space unless it was escaped. */
    char *space = strrchr(whole, ' ');
    if (space && space - whole >= MINUTE_SIZE)
        *space = '+';
    bool zoned;
    if (!rfc3339_parse(whole, start, &zoned))
        return false;
    *end = period_end(date, *start);
    if (!zoned) {
        *start = zone_from_local(*start, *start - DAY_MS);
        *end = zone_from_local(*end, *end - DAY_MS);
    }
    return true;
}

bool fhir_date_narrow(const char *value, int64_t *from, int64_t *to)
{
    enum { EQ, GE, GT, LE, LT };
    static const char *const prefixes[] = {"eq", "ge", "gt", "le", "lt"};
    char prefix[3];
    TEXT_COPY(prefix, value);
    int given = text_find(prefix, prefixes, COUNT_OF(prefixes));
    int64_t start, end;
    if (!period_read(given < 0 ? value : value + 2, &start, &end))
        return false;
    const int64_t ranges[][2] = {[EQ] = {start, end},
                                 [GE] = {start, INT64_MAX},
                                 [GT] = {end, INT64_MAX},
                                 [LE] = {INT64_MIN, end},
                                 [LT] = {INT64_MIN, start}};
    const int64_t *range = ranges[given < 0 ? EQ : given];
    *from = range[0] > *from ? range[0] : *from;
    *to = range[1] < *to ? range[1] : *to;
    return true;
}

static bool token_is(const char *token, size_t size, const char *system, const char *code)
{
    size_t system_size = strlen(system);
    if (size > system_size && text_starts(token, system) && token[system_size] == '|') {
        token += system_size + 1;
        size -= system_size + 1;
        if (size == 0)
            return true;
    }
    return size == strlen(code) && text_starts(token, code);
}

bool fhir_tokens_hold(const char *list, const char *system, const char *code)
{
    for (;; list++) {
        size_t size = strcspn(list, ",");
        if (token_is(list, size, system, code))
            return true;
        list += size;
        if (!*list)
            return false;
    }
}

bool fhir_identifier_read(const char *value, char *identifier, size_t room)
{
    size_t size = 0;
    for (const char *at = value + (*value == '|'); *at; at++) {
        if (*at == '|' || *at == ',' || size + 1 == room)
            return false;
        at += *at == '\\' && at[1];
        identifier[size++] = *at;
    }
    identifier[size] = '\0';
    return size > 0;
}
