#include "daemon/formats/trends.h"

enum { DECIMALS = 2 };

static void steps_write(struct json *json, const char *key, enum vital vital, double steps)
{
    json_number(json, key, steps / vital_steps(vital), DECIMALS);
}

void bucket_write(struct json *json, int64_t start, const struct tally *tally)
{
    json_object(json, NULL);
    json_time(json, "start", start);
    json_integer(json, "n", tally->readings);
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        const struct vital_tally *of = &tally->of[vital];
        if (!of->count)
            continue;
        json_object(json, vital_name(vital));
        json_vital(json, "min", vital, of->least);
        steps_write(json, "mean", vital, (double)of->sum / (double)of->count);
        json_vital(json, "max", vital, of->most);
        json_integer(json, "n", of->count);
        json_object_end(json);
    }
    json_object_end(json);
}

void category_write(struct json *json, enum scheme scheme, const struct category *category)
{
    if (!category) {
        json_null(json, "category");
        return;
    }
    json_object(json, "category");
    json_text(json, "scheme", scheme_names[scheme]);
    json_text(json, "name", category->name);
    json_text(json, "label", category->label);
    json_object_end(json);
}

static void within_limits_write(struct json *json, int64_t within, int64_t count)
{
    json_object(json, "within_limits");
    json_integer(json, "n", within);
    if (count)
        json_number(json, "percent", 100.0 * (double)within / (double)count, DECIMALS);
    else
        json_null(json, "percent");
    json_object_end(json);
}

static void series_members(struct json *json, enum vital vital, const struct series *series)
{
    json_integer(json, "n", series->count);
    json_vital(json, "min", vital, series->least);
    steps_write(json, "mean", vital, series_mean(series));
    json_vital(json, "max", vital, series->most);
    steps_write(json, "sd", vital, series_deviation(series));
    json_number(json, "cv", 100 * series_deviation(series) / series_mean(series), DECIMALS);
    steps_write(json, "arv", vital, series_variability(series));
    within_limits_write(json, series->within_limits, series->count);
}

static void part_write(struct json *json, const char *key, enum vital vital,
                       const struct series *series)
{
    if (!series->count) {
        json_null(json, key);
        return;
    }
    json_object(json, key);
    series_members(json, vital, series);
    json_object_end(json);
}

static void dipping_write(struct json *json, const struct summary *summary)
{
    const char *pattern = summary_dipping(summary);
    if (!pattern) {
        json_null(json, "dipping");
        return;
    }
    json_object(json, "dipping");
    json_text(json, "pattern", pattern);
    json_number(json, "percent", summary_dip(summary, VITAL_SYS), DECIMALS);
    json_integer(json, "day_n", summary->day[VITAL_SYS].count);
    json_integer(json, "night_n", summary->night[VITAL_SYS].count);
    json_bool(json, "enough", summary_dipping_is_founded(summary));
    json_object_end(json);
}

void summary_write(struct json *json, const struct summary *summary, enum profile profile)
{
    char hours[HOURS_SIZE];
    json_object(json, NULL);
    json_integer(json, "n", summary->readings);
    json_time_or_null(json, "first", summary->first);
    json_time_or_null(json, "last", summary->last);
    json_text(json, "day", hours_format(hours, summary->settings.day));
    json_text(json, "night", hours_format(hours, summary->settings.night));
    within_limits_write(json, summary->within_limits, summary->readings);
    category_write(json, summary->settings.scheme, summary_category(summary, profile));
    dipping_write(json, summary);
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        if (!summary->all[vital].count)
            continue;
        json_object(json, vital_name(vital));
        series_members(json, vital, &summary->all[vital]);
        part_write(json, "day", vital, &summary->day[vital]);
        part_write(json, "night", vital, &summary->night[vital]);
        json_number(json, "dip", summary_dip(summary, vital), DECIMALS);
        json_object_end(json);
    }
    json_object_end(json);
}
