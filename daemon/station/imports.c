#include "daemon/station/imports.h"

#include "daemon/station/news2.h"
#include "daemon/store/observations.h"
#include "daemon/store/readings.h"

enum { STEP_READINGS = 250 };

static void reading_import(struct station *station, const struct patient *patient,
                           struct import *import)
{
    struct history *history = &import->history;
    struct reading reading;
    history_reading(history, import->done, &reading);
    reading.patient = patient->id;
    reading.received = station->now.wall;
    struct observation_set set = {.patient = patient->id, .time = reading.time};
    const char *by = history_observed(history, import->done++, set.observed);
    bool twin = reading.verdict == VERDICT_NO_VALUES
                    ? store_observations_have_twin(station->store, &set)
                    : store_reading_has_twin(station->store, &reading);
    history->duplicates += twin;
    history->imported += !twin;
    if (twin || import->dry_run)
        return;
    store_reading_add(station->store, &reading, NULL);
    if (by)
        station_observations_add(station, patient, &reading, by, set.observed);
    else if (history->authors.size)
        station_observations_complete(station, patient, &reading);
}

bool station_import_step(struct station *station, const struct actor *actor, struct import *import,
                         struct problem *problem)
{
    struct history *history = &import->history;
    struct patient patient;
    if (!station_patient_admitted(station, import->patient, &patient, problem))
        return false;
    /* With the first readings, so that an import which is cut short is on record too. */
    if (!import->done && !import->dry_run)
        station_audit(station, actor, "import.started", patient.id, "%zu readings", history->count);
    for (int i = 0; i < STEP_READINGS && import->done < history->count; i++)
        reading_import(station, &patient, import);
    if (import->done == history->count && !import->dry_run)
        station_audit(station, actor, "import.finished", patient.id,
                      "%zu imported, %zu duplicates, %zu rejected", history->imported,
                      history->duplicates, history->rejected);
    return true;
}
