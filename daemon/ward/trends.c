#include "daemon/ward/trends.h"

#include <assert.h>
#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/text.h"
#include "daemon/base/zone.h"
#include "proto/civil.h"

#define WEEK_MS (7 * DAY_MS)
#define MONTH_MS (31 * DAY_MS)
#define FIRST_MONDAY (4 * DAY_MS)

enum { BANDS_MAX = 6, SYS_LOW_BELOW = 90 };
enum { DAY_MINUTES = 24 * 60, DAY_READINGS_LEAST = 20, NIGHT_READINGS_LEAST = 7 };

static void vital_tally_merge(struct vital_tally *tally, struct vital_tally other)
{
    if (!other.count)
        return;
    if (!tally->count || other.least < tally->least)
        tally->least = other.least;
    if (other.most > tally->most)
        tally->most = other.most;
    tally->count += other.count;
    tally->sum += other.sum;
}

void tally_add(struct tally *tally, const int values[VITAL_COUNT])
{
    tally->readings++;
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        int value = values[vital];
        vital_tally_merge(&tally->of[vital], (struct vital_tally){value != 0, value, value, value});
    }
}

void tally_merge(struct tally *tally, const struct tally *other)
{
    tally->readings += other->readings;
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        vital_tally_merge(&tally->of[vital], other->of[vital]);
}

const struct bucket_size bucket_sizes[] = {
    {"1m", MINUTE_MS},       {"2m", 2 * MINUTE_MS},
    {"5m", 5 * MINUTE_MS},   {"10m", 10 * MINUTE_MS},
    {"15m", 15 * MINUTE_MS}, {"30m", 30 * MINUTE_MS},
    {"1h", HOUR_MS},         {"2h", 2 * HOUR_MS},
    {"3h", 3 * HOUR_MS},     {"4h", 4 * HOUR_MS},
    {"6h", 6 * HOUR_MS},     {"12h", 12 * HOUR_MS},
    {"1d", DAY_MS},          {"1w", WEEK_MS},
    {"1mo", MONTH_MS},       {0},
};

const struct bucket_size *bucket_size_named(const char *name)
{
    for (const struct bucket_size *size = bucket_sizes; size->name; size++)
        if (text_equal(size->name, name))
            return size;
    return NULL;
}

const struct bucket_size *bucket_size_to_suit(int64_t duration, int64_t most)
{
    assert(most > 0);
    const struct bucket_size *size = bucket_sizes;
    while (size[1].name && size->length * most < duration)
        size++;
    return size;
}

static int64_t round_down(int64_t time, int64_t length)
{
    assert(length > 0);
    return time - (time % length + length) % length;
}

/* The wall clock's time at the start of the bucket in which it shows `local`. */
static int64_t local_start(const struct bucket_size *size, int64_t local)
{
    if (size->length != MONTH_MS)
        return round_down(local - FIRST_MONDAY, size->length) + FIRST_MONDAY;
    return round_down(local, DAY_MS) - (civil_from_instant(local).day - 1) * DAY_MS;
}

static int64_t first_shown(int64_t local)
{
    return zone_from_local(local, local - WEEK_MS);
}

static struct period short_bucket_around(const struct bucket_size *size, int64_t time)
{
    int64_t offset = zone_to_local(time) - time;
    int64_t start = local_start(size, time + offset) - offset;
    struct period bucket = {start, start + size->length};
    /* Where clocks change by half an hour, the hour that follows is cut short. */
    while (bucket.start + MINUTE_MS <= time && zone_to_local(bucket.start) != bucket.start + offset)
        bucket.start += MINUTE_MS;
    return bucket;
}

struct period bucket_around(const struct bucket_size *size, int64_t time)
{
    if (size->length <= HOUR_MS)
        return short_bucket_around(size, time);
    int64_t local = local_start(size, zone_to_local(time));
    struct period bucket = {.end = first_shown(local)};
    /* More than once only where the clocks have gone back across the start of a bucket. */
    do {
        local = local_start(size, local + size->length);
        bucket = (struct period){bucket.end, first_shown(local)};
    } while (bucket.end <= time);
    return bucket;
}

const char *const scheme_names[] = {"acc_aha", "esc", "esh"};

/* From the highest down to one that every pressure reaches. */
static const struct category bands[SCHEME_COUNT][BANDS_MAX] = {
    [SCHEME_ACC_AHA] = {{"severe", "Severe hypertension", 181, 121},
                        {"stage_2", "Stage 2 hypertension", 140, 90},
                        {"stage_1", "Stage 1 hypertension", 130, 80},
                        {"elevated", "Elevated", 120, INT_MAX},
                        {"normal", "Normal", 0, 0}},
    [SCHEME_ESC] = {{"hypertension", "Hypertension", 140, 90},
                    {"elevated", "Elevated", 120, 70},
                    {"non_elevated", "Non-elevated", 0, 0}},
    [SCHEME_ESH] = {{"grade_3", "Grade 3 hypertension", 180, 110},
                    {"grade_2", "Grade 2 hypertension", 160, 100},
                    {"grade_1", "Grade 1 hypertension", 140, 90},
                    {"high_normal", "High normal", 130, 85},
                    {"normal", "Normal", 120, 80},
                    {"optimal", "Optimal", 0, 0}},
};

const struct category *category_of(enum scheme scheme, enum profile profile, int sys, int dia)
{
    /* No scheme has a floor, but a patient in shock must not be shown as "optimal". */
    static const struct category low = {"low", "Low", 0, 0};
    if (profile != PROFILE_ADULT || !sys || !dia)
        return NULL;
    if (sys < SYS_LOW_BELOW)
        return &low;
    assert((unsigned)scheme < SCHEME_COUNT);
    const struct category *band = bands[scheme];
    while (sys < band->sys && dia < band->dia)
        band++;
    assert(band->name); /* each scheme ends in a band that every pressure reaches */
    return band;
}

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
    assert(value); /* zero is not a measurement */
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
