/* FHIR R4, read-only. */
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/text.h"
#include "daemon/http/fhir.h"
#include "daemon/http/router.h"
#include "daemon/http/routes/patients.h"
#include "daemon/store/assignments.h"
#include "daemon/store/cuffs.h"
#include "daemon/store/observations.h"
#include "daemon/store/patients.h"
#include "daemon/store/readings.h"

static void numbered_entry(struct search *search, int64_t number)
{
    char id[FHIR_ID_SIZE];
    snprintf(id, sizeof id, "%ld", number);
    search_entry(search, id);
}

static bool patient_get(struct request *request)
{
    struct patient patient;
    if (!request_patient(request, &patient))
        return false;
    fhir_patient_write(&request->answer, NULL, &patient);
    return true;
}

static void patient_entry(void *context, const struct patient *patient)
{
    struct search *search = context;
    numbered_entry(search, patient->id);
    fhir_patient_write(&search->request->answer, "resource", patient);
    search_entry_end(search);
}

static void patients_find(struct search *search)
{
    struct patient_filter filter = {.mrn = *search->identifier ? search->identifier : NULL};
    store_patients_list(search->request->store, &filter, &search->page, patient_entry, search);
}

static bool patients_list(struct request *request)
{
    return search_run(request, &patient_search, patients_find);
}

static void device_write(struct request *request, const char *key, const struct cuff *cuff)
{
    struct assignment assignment;
    bool worn = store_assignment_of_cuff(request->store, cuff->device, &assignment);
    fhir_device_write(&request->answer, key, cuff, worn ? assignment.patient : 0);
}

static bool device_get(struct request *request)
{
    struct cuff cuff;
    if (!store_cuff_with_id(request->store, request->id, &cuff))
        return problem_set(&request->problem, PROBLEM_NOT_FOUND, "There is no Device %ld",
                           request->id);
    device_write(request, NULL, &cuff);
    return true;
}

static void device_entry(void *context, const struct cuff *cuff)
{
    struct search *search = context;
    numbered_entry(search, cuff->id);
    device_write(search->request, "resource", cuff);
    search_entry_end(search);
}

static void devices_find(struct search *search)
{
    if (!*search->identifier) {
        store_cuffs_list(search->request->store, &search->page, device_entry, search);
        return;
    }
    struct cuff cuff;
    store_cuff_load(search->request->store, search->identifier, &cuff);
    if (cuff.id)
        device_entry(search, &cuff);
}

static bool devices_list(struct request *request)
{
    return search_run(request, &device_search, devices_find);
}

static void observation_write(struct request *request, const char *key,
                              const struct reading *reading, const struct observation_set *set,
                              int kind)
{
    request->patient_shown = reading->patient;
    struct cuff cuff = {0};
    if (reading->source == SOURCE_CUFF)
        store_cuff_load(request->store, reading->device, &cuff);
    fhir_observation_write(&request->answer, key, reading, set, kind, cuff.id);
}

static bool observation_get(struct request *request)
{
    struct reading reading;
    struct observation_set set;
    int64_t number = strtoll(request->name, NULL, 10);
    bool filed = store_reading_load(request->store, number, &reading) && reading.patient &&
                 reading.verdict != VERDICT_REJECTED;
    store_observations_load(request->store, number, &set);
    for (int kind = 0; filed && kind < FHIR_KIND_COUNT; kind++) {
        char id[FHIR_ID_SIZE];
        if (fhir_kinds_of(&reading, &set) >> kind & 1 &&
            text_equal(request->name, fhir_observation_id(id, reading.id, kind))) {
            observation_write(request, NULL, &reading, &set, kind);
            return true;
        }
    }
    return problem_set(&request->problem, PROBLEM_NOT_FOUND, "There is no Observation %s",
                       request->name);
}

/* A page counts Observations, so it can end within a reading. In a position, an Observation's id is
 * its reading's times FHIR_KIND_COUNT, plus its kind. */
static void observation_entries(void *context, const struct reading *reading)
{
    struct search *search = context;
    struct page *page = &search->page;
    struct observation_set set = {0};
    if (reading->source != SOURCE_CUFF)
        store_observations_load(search->request->store, reading->id, &set);
    unsigned kinds = search->kinds & fhir_kinds_of(reading, &set);
    for (int i = 0; i < FHIR_KIND_COUNT; i++) {
        int kind = page->newest_first ? FHIR_KIND_COUNT - 1 - i : i;
        int64_t position = reading->id * FHIR_KIND_COUNT + kind;
        bool shown = (reading->time == page->after.at && position <= page->after.id) ||
                     (reading->time == page->before.at && position >= page->before.id);
        if (shown || !(kinds >> kind & 1) || !page_take(page, reading->time, position))
            continue;
        char id[FHIR_ID_SIZE];
        search_entry(search, fhir_observation_id(id, reading->id, kind));
        observation_write(search->request, "resource", reading, &set, kind);
        search_entry_end(search);
    }
}

static void observations_find(struct search *search)
{
    if (!search->patient) {
        problem_set(&search->request->problem, PROBLEM_MALFORMED, "patient is required");
        return;
    }
    /* A client that asks for no kind may take whatever comes for a vital sign. */
    if (!search->kind_given)
        search->kinds &= FHIR_SIGNS;
    unsigned surveys = search->kinds >> FHIR_SIGN_COUNT;
    /* fhir_statuses is in the order of the standings. */
    struct reading_filter filter = {.patient = search->patient,
                                    .consciousness = surveys >> SURVEY_CONSCIOUSNESS & 1,
                                    .breathing = surveys >> SURVEY_ON_OXYGEN & 1,
                                    .oxygen_flow = surveys >> SURVEY_OXYGEN_FLOW & 1,
                                    .score = surveys >> SURVEY_NEWS2 & 1,
                                    .standings = search->statuses};
    for (int place = 0; place < FHIR_SIGN_COUNT; place++)
        filter.vitals |= search->kinds >> place & 1 ? fhir_signs[place].vitals : 0;
    /* Two more readings than fit: the first may be used up, and the last shows there are more. */
    struct page readings = search->page;
    readings.room += 2;
    readings.after.id = readings.after.id / FHIR_KIND_COUNT - 1;
    readings.before.id = (readings.before.id + FHIR_KIND_COUNT - 1) / FHIR_KIND_COUNT;
    if (search->kinds & ((1u << FHIR_KIND_COUNT) - 1))
        store_readings_search(search->request->store, &filter, &readings, observation_entries,
                              search);
}

static bool observations_list(struct request *request)
{
    return search_run(request, &observation_search, observations_find);
}

/* A value that was struck out must not pass for the latest, unless it is asked for. */
static void latest_find(struct search *search)
{
    unsigned kinds = search->kinds;
    if (!search->status_given)
        search->statuses = STANDING_ACCEPTED | STANDING_SUSPECT;
    search->page.newest_first = true;
    for (int place = 0; place < FHIR_KIND_COUNT; place++) {
        search->kinds = kinds & 1u << place;
        search->page.room = search->most_of_each;
        observations_find(search);
    }
    search->page.more = false;
}

static bool latest_list(struct request *request)
{
    return search_run(request, &lastn_search, latest_find);
}

const struct route fhir_routes[] = {
    {"GET", FHIR "/metadata", capabilities_get, .access = ACCESS_VIEWER},
    {"GET", FHIR "/Patient", patients_list, .access = ACCESS_VIEWER},
    {"GET", FHIR "/Patient/{id}", patient_get, .access = ACCESS_VIEWER},
    {"GET", FHIR "/Device", devices_list, .access = ACCESS_VIEWER},
    {"GET", FHIR "/Device/{id}", device_get, .access = ACCESS_VIEWER},
    {"GET", FHIR "/Observation", observations_list, .access = ACCESS_VIEWER},
    {"GET", FHIR "/Observation/$lastn", latest_list, .access = ACCESS_VIEWER},
    {"GET", FHIR "/Observation/{name}", observation_get, .access = ACCESS_VIEWER},
    {0},
};
