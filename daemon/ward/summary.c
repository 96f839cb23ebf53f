#include "daemon/ward/summary.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/zone.h"
#include "proto/civil.h"

enum { DAY_MINUTES = 24 * 60, DAY_READINGS_LEAST = 20, NIGHT_READINGS_LEAST = 7 };

/* Reads 6, 06 or 06:30, and moves `*text` past it. */
static bool minute_parse(const char **text, int *minute)
{
    char *end;
    if (!isdigit((unsigned char)**text))
        return false;
    long hour = strtol(*text, &end, 10), past = 0;
    if (*end == ':' && isdigit((unsigned char)end[1]) && isdigit((unsigned char)end[2]))
        past = strtol(end + 1, &end, 10);
    if (hour > 24 || past > (hour == 24 ? 0 : 59))
        return false;
    *text = end;
    *minute = (int)(hour * 60 + past) % DAY_MINUTES;
    return true;
}

bool hours_parse(const char *text, struct hours *hours)
{
    if (!minute_parse(&text, &hours->start) || *text != '-')
        return false;
    text++;
    return minute_parse(&text, &hours->end) && !*text && hours->start != hours->end;
}

char *hours_format(char text[HOURS_SIZE], struct hours hours)
{
    unsigned start = (unsigned)hours.start % DAY_MINUTES, end = (unsigned)hours.end % DAY_MINUTES;
    snprintf(text, HOURS_SIZE, "%02u:%02u-%02u:%02u", start / 60, start % 60, end / 60, end % 60);
    return text;
}

static bool hours_hold(struct hours hours, int minute)
{
    if (hours.start < hours.end)
        return minute >= hours.start && minute < hours.end;
    return minute >= hours.start || minute < hours.end;
}

bool hours_overlap(struct hours a, struct hours b)
{
    return hours_hold(a, b.start) || hours_hold(b, a.start);
}

struct hours hours_outside(struct hours hours)
{
    return (struct hours){hours.end, hours.start};
}

static bool hours_read(struct settings *file, const char *key, struct hours *hours)
{
    const char *text = settings_text(file, "statistics", key, NULL);
    if (text && !hours_parse(text, hours))
        settings_fail(file, "statistics", key, HOURS_EXPECTED);
    return text != NULL;
}

void summary_settings_read(struct settings *file, struct summary_settings *settings)
{
    settings->scheme = settings_choice(file, "statistics", "categories", scheme_names, SCHEME_COUNT,
                                       SCHEME_ACC_AHA);
    settings->day = (struct hours){6 * 60, 22 * 60};
    bool day_given = hours_read(file, "day", &settings->day);
    if (!hours_read(file, "night", &settings->night))
        settings->night = hours_outside(settings->day);
    if (!day_given)
        settings->day = hours_outside(settings->night);
    if (hours_overlap(settings->day, settings->night))
        settings_fail(file, "statistics", "night", "must not overlap day");
}

static void series_add(struct series *series, int value, bool within_limits)
{
    if (series->count)
        series->travel += abs(value - series->last);
    if (!series->count || value < series->least)
        series->least = value;
    if (value > series->most)
        series->most = value;
    series->count++;
    series->within_limits += within_limits;
    series->sum += value;
    series->squares += (int64_t)value * value;
    series->last = value;
}

double series_mean(const struct series *series)
{
    return series->count ? (double)series->sum / (double)series->count : NAN;
}

double series_deviation(const struct series *series)
{
    if (series->count < 2)
        return NAN;
    double spread = (double)series->squares - (double)series->sum * series_mean(series);
    return sqrt(fmax(spread, 0) / (double)(series->count - 1));
}

double series_variability(const struct series *series)
{
    return series->count < 2 ? NAN : (double)series->travel / (double)(series->count - 1);
}

void summary_add(struct summary *summary, int64_t time, const int values[VITAL_COUNT])
{
    int minute = (int)((zone_to_local(time) % DAY_MS + DAY_MS) % DAY_MS / MINUTE_MS);
    bool all_within = true;
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        int value = values[vital];
        if (!value)
            continue;
        bool within = limits_inside(summary->limits, vital, SIDE_LOW, value, 0) &&
                      limits_inside(summary->limits, vital, SIDE_HIGH, value, 0);
        all_within = all_within && within;
        series_add(&summary->all[vital], value, within);
        if (hours_hold(summary->settings.day, minute))
            series_add(&summary->day[vital], value, within);
        if (hours_hold(summary->settings.night, minute))
            series_add(&summary->night[vital], value, within);
    }
    if (!summary->readings++)
        summary->first = time;
    summary->last = time;
    summary->within_limits += all_within;
}

double summary_dip(const struct summary *summary, enum vital vital)
{
    double day = series_mean(&summary->day[vital]);
    /* Rounded, so that exactly 10% falls on the same side whatever the means. */
    return round(1e8 * (day - series_mean(&summary->night[vital])) / day) / 1e6;
}

const char *summary_dipping(const struct summary *summary)
{
    double dip = summary_dip(summary, VITAL_SYS);
    if (isnan(dip))
        return NULL;
    if (dip <= 10)
        return dip < 0 ? "riser" : "non_dipper";
    return dip <= 20 ? "dipper" : "extreme_dipper";
}

bool summary_dipping_is_founded(const struct summary *summary)
{
    return summary->day[VITAL_SYS].count >= DAY_READINGS_LEAST &&
           summary->night[VITAL_SYS].count >= NIGHT_READINGS_LEAST;
}

const struct category *summary_category(const struct summary *summary, enum profile profile)
{
    const struct series *sys = &summary->all[VITAL_SYS], *dia = &summary->all[VITAL_DIA];
    if (!sys->count || !dia->count)
        return NULL;
    return category_of(summary->settings.scheme, profile, (int)lround(series_mean(sys)),
                       (int)lround(series_mean(dia)));
}
