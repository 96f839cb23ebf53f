#include "proto/text/number.h"

#include "proto/civil.h"

#include <float.h>
#include <string.h>

enum { CALENDAR_LENGTH_MAX = 64, EXPONENT_INFINITE = 400 };

/* Appends the leading digits to `*value`, and returns how many there were. */
static int digits_take(struct span *text, double *value)
{
    int count = 0;
    for (; text->size > 0 && *text->start >= '0' && *text->start <= '9'; count++) {
        *value = *value * 10 + (*text->start++ - '0');
        text->size--;
    }
    return count;
}

static int sign_take(struct span *text)
{
    if (span_take(text, "-") || span_take(text, "\xE2\x88\x92"))
        return -1;
    span_take(text, "+");
    return 1;
}

/* One rounding only, so that up to 15 digits give the nearest double, as strtod() does. */
static double scaled(double digits, double exponent)
{
    double power = 1, steps = exponent < 0 ? -exponent : exponent;
    for (int i = 0; i < steps && i < EXPONENT_INFINITE && digits > 0; i++)
        power *= 10;
    return exponent < 0 ? digits / power : digits * power;
}

bool number_parse(struct span text, double *value)
{
    text = span_trim(text);
    int sign = sign_take(&text);
    double digits = 0, exponent = 0;
    int whole = digits_take(&text, &digits);
    int decimals = span_take(&text, ".") || span_take(&text, ",") ? digits_take(&text, &digits) : 0;
    if (whole + decimals == 0 || digits > DBL_MAX)
        return false;
    if (span_take(&text, "e") || span_take(&text, "E")) {
        int exponent_sign = sign_take(&text);
        if (digits_take(&text, &exponent) == 0)
            return false;
        exponent *= exponent_sign;
    }
    double magnitude = scaled(digits, exponent - decimals);
    if (text.size > 0 || magnitude > DBL_MAX)
        return false;
    *value = sign * magnitude;
    return true;
}

void number_column_note(struct number_column *column, struct span cell, size_t line)
{
    if (column->has_no_groups)
        return;
    double whole = 0, fraction = 0;
    sign_take(&cell);
    int digits = digits_take(&cell, &whole);
    bool has_mark = span_take(&cell, ".") || span_take(&cell, ",");
    if (digits > 3 || (has_mark && (whole == 0 || digits_take(&cell, &fraction) != 3)) || cell.size)
        column->has_no_groups = true;
    else if (!has_mark)
        column->has_hundreds |= digits > 1;
    else if (column->doubtful_line == 0)
        column->doubtful_line = line;
}

size_t number_column_doubt(const struct number_column *column)
{
    return column->has_hundreds && !column->has_no_groups ? column->doubtful_line : 0;
}

bool number_absent(struct span cell)
{
    return cell.size == 0 || span_is_one_of(cell, "- -- na n/a #n/a nan null none \\n");
}

static bool stopwatch_parse(struct span text, double *seconds)
{
    *seconds = 0;
    for (int parts = 0; text.start; parts++) {
        double part;
        if (parts == 3 || !number_parse(span_split(&text, ':'), &part) || part < 0 ||
            (parts > 0 && part >= 61))
            return false;
        *seconds = *seconds * 60 + part;
    }
    return true;
}

static bool calendar_parse(struct span text, double *seconds)
{
    char copy[CALENDAR_LENGTH_MAX];
    if (text.size >= sizeof copy)
        return false;
    memcpy(copy, text.start, text.size);
    copy[text.size] = '\0';
    int64_t instant;
    bool zoned;
    if (!rfc3339_parse(copy, &instant, &zoned))
        return false;
    *seconds = (double)instant / SECOND_MS;
    return true;
}

bool moment_parse(struct span text, double *seconds, bool *is_clock)
{
    text = span_trim(text);
    *is_clock = !number_parse(text, seconds);
    return !*is_clock || stopwatch_parse(text, seconds) || calendar_parse(text, seconds);
}
