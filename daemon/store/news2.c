#include "daemon/store/news2.h"

#include <sys/param.h>

#include "daemon/store/chart.h"
#include "daemon/store/query.h"

/* Bounds the search for a systolic pressure where a monitor sends only the mean. */
enum { ENTRIES_MOST = 300 };

#define NEWEST(column) \
    "SELECT " column ", time FROM observations WHERE patient = ? AND imported = 0 AND " column \
    " > 0 AND time BETWEEN ? AND ? AND NOT voided ORDER BY time DESC, reading DESC LIMIT 1"

static struct news2_input observation_newest(struct store *store, const struct patient *patient,
                                             const char *sql, int64_t until)
{
    struct news2_input input = {.by_nurse = true};
    struct query query =
        query_start(store, sql, ARGS(INT(patient->id), INT(patient->stay_start), INT(until)));
    if (query_next(&query)) {
        input.value = (int)query_int(&query);
        input.time = query_int(&query);
    }
    query_end(&query);
    return input;
}

struct search {
    enum vital vital;
    int seen;
    struct chart_entry entry;
};

static bool search_step(void *context, const struct chart_entry *entry)
{
    struct search *search = context;
    search->entry = *entry;
    return !entry->values[search->vital] && ++search->seen < ENTRIES_MOST;
}

static void vital_take(struct store *store, const struct patient *patient, enum vital vital,
                       enum news2_part part, int64_t until, struct news2_inputs *inputs)
{
    struct search search = {.vital = vital};
    struct newest newest;
    if (store_newest_load(store, patient->id, vital, &newest))
        store_chart_walk(store, patient, MIN(newest.measured.wall, until), search_step, &search);
    const struct chart_entry *entry = &search.entry;
    if (!entry->values[vital])
        return;
    inputs->of[part] =
        (struct news2_input){entry->values[vital], entry->time, entry->source == SOURCE_NURSE};
    if (entry->verdict == VERDICT_SUSPECT)
        inputs->suspect_time = MAX(inputs->suspect_time, entry->time);
}

struct news2_inputs store_news2_inputs_at(struct store *store, const struct patient *patient,
                                          int64_t time)
{
    struct news2_inputs inputs = {0};
    vital_take(store, patient, VITAL_RESP, NEWS2_RESP, time, &inputs);
    vital_take(store, patient, VITAL_SPO2, NEWS2_SPO2, time, &inputs);
    vital_take(store, patient, VITAL_SYS, NEWS2_SYS, time, &inputs);
    vital_take(store, patient, VITAL_PULSE, NEWS2_PULSE, time, &inputs);
    vital_take(store, patient, VITAL_TEMP, NEWS2_TEMP, time, &inputs);
    inputs.of[NEWS2_OXYGEN] = observation_newest(store, patient, NEWEST("breathing"), time);
    inputs.of[NEWS2_CONSCIOUSNESS] =
        observation_newest(store, patient, NEWEST("consciousness"), time);
    inputs.spo2_scale = observation_newest(store, patient, NEWEST("spo2_scale"), time).value;
    return inputs;
}

struct news2_inputs store_news2_inputs(struct store *store, const struct patient *patient,
                                       int64_t now)
{
    return news2_suits(patient, now) ? store_news2_inputs_at(store, patient, INT64_MAX)
                                     : (struct news2_inputs){0};
}
