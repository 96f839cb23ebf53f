#include "proto/civil.h"

/* Years are counted from 1 March here, so that the leap day comes last. */
enum { DAYS_IN_400_YEARS = 146097, DAYS_FROM_MARCH_0000_TO_1970 = 719468 };

static int64_t floor_divide(int64_t value, int64_t by)
{
    return value / by - (value % by < 0);
}

static int days_in_month(int year, int month)
{
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return days[month - 1] + (month == 2 && leap);
}

static bool within(int value, int least, int most)
{
    return value >= least && value <= most;
}

bool civil_valid(const struct civil *civil)
{
    return within(civil->year, 0, 9999) && within(civil->month, 1, 12) &&
           within(civil->day, 1, days_in_month(civil->year, civil->month)) &&
           within(civil->hour, 0, 23) && within(civil->minute, 0, 59) &&
           within(civil->second, 0, 60) && within(civil->millisecond, 0, 999);
}

static int64_t days_before_year(int64_t year)
{
    return year * 365 + floor_divide(year, 4) - floor_divide(year, 100) + floor_divide(year, 400);
}

/* From March on, each five months hold 153 days. */
static int days_before_month(int months_since_march)
{
    return (153 * months_since_march + 2) / 5;
}

int64_t civil_to_instant(const struct civil *civil)
{
    int64_t days = days_before_year(civil->year - (civil->month < 3)) +
                   days_before_month((civil->month + 9) % 12) + civil->day - 1 -
                   DAYS_FROM_MARCH_0000_TO_1970;
    return days * DAY_MS + civil->hour * HOUR_MS + civil->minute * MINUTE_MS +
           civil->second * SECOND_MS + civil->millisecond;
}

struct civil civil_from_instant(int64_t instant)
{
    int64_t days = floor_divide(instant, DAY_MS);
    int in_day = (int)(instant - days * DAY_MS);
    days += DAYS_FROM_MARCH_0000_TO_1970;
    int64_t year = floor_divide(days * 400, DAYS_IN_400_YEARS) + 1;
    while (days_before_year(year) > days)
        year--;
    int in_year = (int)(days - days_before_year(year));
    int months = (5 * in_year + 2) / 153;
    return (struct civil){.year = (int)year + (months >= 10),
                          .month = (months + 2) % 12 + 1,
                          .day = in_year - days_before_month(months) + 1,
                          .hour = in_day / 3600000,
                          .minute = in_day / 60000 % 60,
                          .second = in_day / 1000 % 60,
                          .millisecond = in_day % 1000};
}

static char *digits_write(char *at, int value, int width, char after)
{
    for (int i = width - 1; i >= 0; i--, value /= 10)
        at[i] = (char)('0' + value % 10);
    at[width] = after;
    return at + width + 1;
}

char *rfc3339_format(char text[RFC3339_SIZE], int64_t instant)
{
    struct civil civil = civil_from_instant(instant);
    char *at = digits_write(text, civil.year, 4, '-');
    at = digits_write(at, civil.month, 2, '-');
    at = digits_write(at, civil.day, 2, 'T');
    at = digits_write(at, civil.hour, 2, ':');
    at = digits_write(at, civil.minute, 2, ':');
    at = digits_write(at, civil.second, 2, civil.millisecond ? '.' : 'Z');
    if (civil.millisecond)
        at = digits_write(at, civil.millisecond, 3, 'Z');
    *at = '\0';
    return text;
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool digits_read(const char **at, int width, int *value)
{
    for (*value = 0; width > 0; width--, ++*at) {
        if (!is_digit(**at))
            return false;
        *value = *value * 10 + **at - '0';
    }
    return true;
}

/* Steps over the next character if it is one of `choices`. */
static bool skip(const char **at, const char *choices)
{
    while (*choices && *choices != **at)
        choices++;
    *at += *choices != '\0';
    return *choices != '\0';
}

static bool time_of_day_read(const char **at, struct civil *civil)
{
    if (!digits_read(at, 2, &civil->hour) || !skip(at, ":") || !digits_read(at, 2, &civil->minute))
        return false;
    if (!skip(at, ":"))
        return true;
    if (!digits_read(at, 2, &civil->second))
        return false;
    if (!skip(at, ".,"))
        return true;
    if (!is_digit(**at))
        return false;
    for (int weight = 100; is_digit(**at); weight /= 10, ++*at)
        civil->millisecond += (**at - '0') * weight;
    return true;
}

static bool offset_read(const char *at, int64_t *offset)
{
    *offset = 0;
    if (*at == '\0' || skip(&at, "Zz"))
        return *at == '\0';
    int sign = *at == '-' ? -1 : 1, hours, minutes = 0;
    if (!skip(&at, "+-") || !digits_read(&at, 2, &hours))
        return false;
    if ((skip(&at, ":") || *at) && !digits_read(&at, 2, &minutes))
        return false;
    *offset = sign * (hours * HOUR_MS + minutes * MINUTE_MS);
    return *at == '\0' && hours < 24 && minutes < 60;
}

bool rfc3339_parse(const char *text, int64_t *instant, bool *zoned)
{
    struct civil civil = {0};
    int64_t offset;
    if (!digits_read(&text, 4, &civil.year) || !skip(&text, "-") ||
        !digits_read(&text, 2, &civil.month) || !skip(&text, "-") ||
        !digits_read(&text, 2, &civil.day))
        return false;
    if (*text && (!skip(&text, "Tt ") || !time_of_day_read(&text, &civil)))
        return false;
    if (!civil_valid(&civil) || !offset_read(text, &offset))
        return false;
    *zoned = *text != '\0';
    *instant = civil_to_instant(&civil) - offset;
    return true;
}
