#include "daemon/station/retention.h"

#include <stdlib.h>

#include "daemon/base/text.h"
#include "daemon/station/station.h"
#include "daemon/store/patients.h"
#include "daemon/store/retention.h"
#include "daemon/store/waveforms.h"

enum { STEP_WAVEFORMS = 50, STEP_PAYLOADS = 100, STEP_READINGS = 500 };

/* A clock that is set years ahead by mistake makes everything look old. After a large jump, people
 * get a day to notice. */
static bool clock_is_settled(struct station *station)
{
    int64_t skew = station->now.wall - station->now.steady;
    if (llabs(skew - store_fact(station->store, "retention.skew")) > HOUR_MS) {
        store_fact_set(station->store, "retention.skew", skew);
        store_fact_set(station->store, "retention.held_steady", station->now.steady + DAY_MS);
    }
    return station->now.steady >= store_fact(station->store, "retention.held_steady");
}

/* Some old readings must stay for now, so they are passed over, and looked at again each hour. */
static bool readings_expire(struct station *station, int64_t before)
{
    struct store *store = station->store;
    if (station->now.steady < store_fact(store, "retention.sweep_steady"))
        return false;
    int64_t after = store_fact(store, "retention.swept");
    after = store_readings_delete_before(store, before, after, STEP_READINGS);
    store_fact_set(store, "retention.swept", after);
    if (!after)
        store_fact_set(store, "retention.sweep_steady", station->now.steady + HOUR_MS);
    return after;
}

bool station_retention_advance(struct station *station)
{
    struct store *store = station->store;
    int64_t erased = store_erasure_next(store);
    bool more = erased && !store_erasure_advance(store, erased);
    if (!clock_is_settled(station))
        return more;
    const struct retention_settings *kept = &station->settings->retention;
    int64_t now = station->now.wall;
    if (kept->waveforms != KEPT_FOREVER)
        more |= store_waveforms_delete_before(store, now - kept->waveforms, STEP_WAVEFORMS) ==
                STEP_WAVEFORMS;
    if (kept->payloads != KEPT_FOREVER)
        store_payloads_delete_before(store, now - kept->payloads, STEP_PAYLOADS);
    if (kept->readings != KEPT_FOREVER)
        more |= readings_expire(station, now - kept->readings);
    return more;
}

bool station_patient_erase(struct station *station, const struct actor *actor, int64_t id,
                           bool *finished, struct problem *problem)
{
    struct patient patient;
    if (!store_patient_load(station->store, id, &patient))
        return problem_set(problem, PROBLEM_NOT_FOUND, "There is no patient %ld", id);
    if (!patient.discharged)
        return problem_about(problem, PROBLEM_CONFLICT, id,
                             "must be discharged before being erased");
    int64_t obstacle = store_erasure_obstacle(station->store, id);
    if (obstacle)
        return problem_set(problem, PROBLEM_CONFLICT,
                           "A sink has yet to withdraw reading %ld from another patient's record. "
                           "Wait until that is delivered, or dismiss it",
                           obstacle);
    int64_t parked = store_erasure_begin(station->store, id);
    if (parked)
        station_audit(station, actor, "sink.dismissed", 0, "%ld in all: patient %ld was erased",
                      parked, id);
    *finished = store_erasure_advance(station->store, id);
    /* Filed under nobody, so that it outlasts the patient's own entries. */
    station_audit(station, actor, "patient.erased", 0, "patient %ld", id);
    return true;
}
