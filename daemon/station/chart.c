#include "daemon/station/chart.h"

#include <assert.h>
#include <sys/param.h>

#include "daemon/station/alarms.h"
#include "daemon/station/monitoring.h"
#include "daemon/station/news2.h"
#include "daemon/store/alarms.h"
#include "daemon/store/chart.h"
#include "daemon/store/quiet.h"
#include "daemon/store/readings.h"

static bool cause_search_visit(void *search, const struct chart_entry *entry)
{
    return cause_search_step(search, entry);
}

static bool cause_search_visit_unproved(void *search, const struct chart_entry *entry)
{
    return cause_search_prepare(search, entry);
}

static bool concern_search_visit(void *search, const struct chart_entry *entry)
{
    return concern_search_step(search, entry);
}

static struct finding vital_search(struct store *store, const struct patient *patient,
                                   enum vital vital, enum side side)
{
    struct cause_search search = {.patient = patient, .vital = vital, .side = side};
    struct newest newest;
    store_chart_walk_unproved(store, patient, cause_search_visit_unproved, &search);
    if (store_newest_load(store, patient->id, vital, &newest))
        store_chart_walk(store, patient, newest.measured.wall, cause_search_visit, &search);
    return search.finding;
}

static unsigned condition_revise(struct station *station, const struct patient *patient,
                                 const struct quiet *quiet, struct alarm *alarm,
                                 struct evidence *evidence, const struct reading *reading)
{
    enum side side = condition_facts(alarm->key.condition)->side;
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        if (evidence->searched & VITAL_BIT(vital))
            evidence->findings[vital] = vital_search(station->store, patient, vital, side);
    bool is_new = !alarm->id;
    unsigned events = quiet_revise(quiet, alarm, evidence, reading, station->now);
    station_alarm_record(station, alarm, events, reading ? reading->id : 0);
    /* One that waits to be confirmed needs the cuff to measure again, as one that sounds does. */
    return events | (is_new && alarm->open ? EVENT_BIT(ALARM_RAISED) : 0);
}

/* Judges a reading by the patient's limits. `active` are the conditions that it may calm. */
static unsigned limits_judge(struct station *station, const struct patient *patient,
                             const struct reading *reading, unsigned active)
{
    struct quiet quiet = store_quiet_load(station->store, patient->ward);
    unsigned events = 0;
    for (int condition = 0; condition < CONDITION_COUNT; condition++) {
        if (!(condition_facts(condition)->vitals & reading_vitals(reading)))
            continue;
        struct evidence evidence;
        evidence_gather(&evidence, &patient->limits, condition, reading);
        bool may_calm = active & CONDITION_BIT(condition) && reading->verdict == VERDICT_ACCEPTED;
        if (!evidence.searched && !may_calm)
            continue;
        struct alarm alarm;
        store_alarm_find(station->store,
                         &(struct alarm_key){.condition = condition, .patient = patient->id},
                         &alarm);
        evidence_add_causes(&evidence, &alarm, reading);
        events |= condition_revise(station, patient, &quiet, &alarm, &evidence, reading);
    }
    if (quiet.close_watch && events && reading_vitals(reading) & VITALS_PRESSURE)
        station_monitor_patient(station, patient->id);
    return events;
}

/* Searches for the concerns that may have been `raised`, and for present ones that may have
 * `ended`. */
static void concerns_revise(struct station *station, const struct patient *patient, unsigned raised,
                            unsigned ended, const struct reading *reading)
{
    struct alarm alarm;
    struct alarm_key key = {.condition = CONDITION_CHECK_PATIENT, .patient = patient->id};
    store_alarm_find(station->store, &key, &alarm);
    /* What looks later than a reading whose clock may be slow need not be. */
    bool may_be_latest = reading && reading->unproved && raised;
    unsigned searched = raised | (may_be_latest ? 0 : ended & alarm.concerns),
             before = alarm.concerns;
    if (!searched)
        return;
    struct concern_search search = {.open = searched};
    int64_t from = may_be_latest ? reading->time : MAX(station->now.wall, patient->stay_start);
    store_chart_walk(station->store, patient, from, concern_search_visit, &search);
    alarm.concerns = (may_be_latest ? before : before & ~searched) | search.found;

    char message[sizeof alarm.message];
    concerns_describe(alarm.concerns, message, sizeof message);
    unsigned events = alarm_follow(&alarm, alarm.concerns ? PRIORITY_MEDIUM : PRIORITY_NONE,
                                   message, station->now);
    station_alarm_record(station, &alarm, events, reading ? reading->id : 0);
}

unsigned station_chart_add(struct station *station, const struct patient *patient,
                           const struct reading *reading)
{
    assert(reading->patient == patient->id && reading->source != SOURCE_IMPORT);
    if (reading->time >= patient->stay_start)
        store_newest_offer(station->store, reading, station->now);
    ids_add(&station->events.patients, patient->id);

    unsigned active = store_conditions_active(station->store, patient->id), events = 0;
    if (active || limits_worst(&patient->limits, reading->values))
        events = limits_judge(station, patient, reading, active);
    unsigned raised = concerns_raised_by(reading);
    if (raised || active & CONDITION_BIT(CONDITION_CHECK_PATIENT))
        concerns_revise(station, patient, raised,
                        concerns_ended_by(reading->verdict, reading->values), reading);
    station_news2_judge(station, patient, reading);
    if (active & CONDITION_BIT(CONDITION_OVERDUE))
        station_monitor_patient(station, patient->id);
    return events;
}

void station_chart_recheck(struct station *station, const struct patient *patient)
{
    ids_add(&station->events.patients, patient->id);
    if (patient->discharged)
        return;
    struct quiet quiet = store_quiet_load(station->store, patient->ward);
    for (int condition = 0; condition < CONDITION_COUNT; condition++) {
        struct alarm_key key = {.condition = condition, .patient = patient->id};
        struct evidence evidence = {.searched = condition_facts(condition)->vitals};
        struct alarm alarm;
        if (!evidence.searched)
            continue;
        store_alarm_find(station->store, &key, &alarm);
        condition_revise(station, patient, &quiet, &alarm, &evidence, NULL);
    }
    concerns_revise(station, patient, CONCERNS_ALL, 0, NULL);
    station_news2_judge(station, patient, NULL);
    station_monitor_patient(station, patient->id);
}

/* Each vital's worst breach among those of `readings` that are still on the chart. Returns whether
 * any is. */
static bool breaches_remaining(struct station *station, const struct patient *patient,
                               const struct alarm *alarm, const struct ids *readings,
                               struct evidence *remaining)
{
    const struct condition_facts *facts = condition_facts(alarm->key.condition);
    bool any = false;
    struct reading reading;
    for (size_t i = 0; i < readings->count; i++) {
        if (!store_reading_load(station->store, readings->at[i], &reading) ||
            reading.patient != patient->id)
            continue;
        any = true;
        for (int vital = 0; vital < VITAL_COUNT; vital++) {
            if (!(facts->vitals & reading_vitals(&reading) & VITAL_BIT(vital)))
                continue;
            struct breach breach =
                limits_breach(&patient->limits, vital, facts->side, reading.values[vital]);
            breach.time = reading.time;
            if (breach.priority && breach.priority >= remaining->arrived[vital].priority)
                remaining->arrived[vital] = breach;
        }
    }
    return any;
}

static void alarm_release(struct station *station, const struct patient *patient,
                          struct alarm *alarm, const struct reading *reading)
{
    const struct condition_facts *facts = condition_facts(alarm->key.condition);
    struct ids readings = store_alarm_readings(station->store, alarm->id);
    struct evidence remaining = {0};
    bool any = breaches_remaining(station, patient, alarm, &readings, &remaining);
    bool took_part = ids_have(&readings, reading->id);
    ids_free(&readings);
    if (facts->vitals & reading_vitals(reading))
        station_alarm_record(station, alarm, alarm_disown(alarm, &remaining, station->now), 0);
    else if (took_part && !any && !alarm->active)
        station_alarm_record(station, alarm, alarm_close(alarm, station->now), 0);
}

void station_chart_remove(struct station *station, const struct patient *patient,
                          const struct reading *reading)
{
    assert(reading->patient != patient->id);
    station_chart_recheck(station, patient);
    struct ids open = store_alarms_open(station->store, patient->id);
    struct alarm alarm;
    for (size_t i = 0; i < open.count && store_alarm_load(station->store, open.at[i], &alarm); i++)
        if (condition_facts(alarm.key.condition)->clinical)
            alarm_release(station, patient, &alarm, reading);
    ids_free(&open);
}
