/* The nurses: what they do at the bedside, and what they tell the station. */
#include "daemon/base/text.h"
#include "daemon/station/alarms.h"
#include "daemon/station/assignments.h"
#include "daemon/station/monitoring.h"
#include "daemon/station/patients.h"
#include "daemon/station/readings.h"
#include "daemon/station/review.h"
#include "daemon/store/alarms.h"
#include "daemon/store/chart.h"
#include "daemon/store/patients.h"
#include "daemon/store/wards.h"
#include "tests/simulation/promises.h"

/* Beyond any station: a cuff that changes arms in an instant. */
#define MOVE_TAKES (5 * SECOND_MS)

#define WARD "Elm"

static const struct actor nurse = {.name = "nurse", .role = ROLE_NURSE};

static void cuff_readings_check(struct world *world, const struct sim_cuff *cuff)
{
    for (int i = 0; i < world->measurement_count; i++)
        if (world->measurements[i].cuff == cuff)
            promises_check_copies(world, &world->measurements[i]);
    promises_check_patients(world);
}

static int64_t admit(struct world *world, const struct person *person, const char *mrn)
{
    struct patient patient = {
        .ward = WARD, .profile = person->profile, .interval_min = INTERVAL_DEFAULT};
    TEXT_COPY(patient.name, person->name);
    TEXT_COPY(patient.mrn, mrn);
    bool done = request_begin(world) &&
                request_end(world, station_patient_admit(world->station, &nurse, &patient, false,
                                                         &(struct problem){0}));
    return done ? patient.id : 0;
}

void nurse_admit(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)cuff;
    int64_t id = person->admitted ? 0 : admit(world, person, person->mrn);
    if (!id)
        return;
    person->patient = id;
    person->admitted = true;
    world_tell(world, "%s is admitted as patient %ld, %s", person->name, id,
               profile_names[person->profile]);
}

void nurse_mistype(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)cuff;
    if (!person->patient)
        return;
    world_tell(world, "a stranger is typed in under the number of %s", person->name);
    if (admit(world, &(struct person){.name = "Simulated stranger"}, person->mrn))
        promises_check_patients(world);
}

static void wearer_set(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    cuff->wearer = person;
    cuff->moved = world->now;
    cuff->user_known = false;
}

void nurse_discharge(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    for (cuff = world->cuffs; cuff < world->cuffs + CUFFS; cuff++)
        if (world_move_is_unrecorded(cuff) && (cuff->wearer == person || cuff->recorded == person))
            return;
    struct patient patient;
    time_pass(world, MOVE_TAKES);
    if (!person->admitted || !request_begin(world))
        return;
    bool found =
        station_patient_admitted(world->station, person->patient, &patient, &(struct problem){0});
    if (found)
        station_patient_discharge(world->station, &nurse, &patient);
    if (!request_end(world, found))
        return;
    world_tell(world, "%s is discharged", person->name);
    person->admitted = false;
    person->stay_start = world->now;
    for (cuff = world->cuffs; cuff < world->cuffs + CUFFS; cuff++)
        if (cuff->wearer == person)
            wearer_set(world, cuff, cuff->recorded = NULL);
    time_pass(world, MOVE_TAKES);
}

/* Tells the station that the cuff has been on `person` for a while. */
static bool move_record(struct world *world, struct sim_cuff *cuff, struct person *person,
                        int64_t ago)
{
    struct assignment assignment = {.patient = person->patient, .start = world->moment.wall - ago};
    TEXT_COPY(assignment.device, cuff->device);
    if (!request_begin(world) ||
        !request_end(world, station_cuff_assign(world->station, &nurse, &assignment, true,
                                                &(struct problem){0})))
        return false;
    cuff->recorded = person;
    return true;
}

static bool may_move(const struct sim_cuff *cuff, const struct person *person)
{
    return person->admitted && person != cuff->wearer && !world_move_is_unrecorded(cuff);
}

void nurse_move(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    if (!may_move(cuff, person))
        return;
    time_pass(world, MOVE_TAKES);
    if (!move_record(world, cuff, person, 0))
        return;
    wearer_set(world, cuff, person);
    world_tell(world, "%s is put on %s", cuff->device, person->name);
    cuff_readings_check(world, cuff);
    time_pass(world, MOVE_TAKES);
}

void nurse_move_unrecorded(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    if (!may_move(cuff, person))
        return;
    time_pass(world, MOVE_TAKES);
    wearer_set(world, cuff, person);
    world_tell(world, "%s is put on %s, and nobody tells the station", cuff->device, person->name);
    time_pass(world, MOVE_TAKES);
}

void nurse_record_move(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)person;
    if (!world_move_is_unrecorded(cuff) ||
        !move_record(world, cuff, cuff->wearer, world->now - cuff->moved))
        return;
    world_tell(world, "the move of %s is entered, with its true time", cuff->device);
    cuff_readings_check(world, cuff);
}

void nurse_take_off(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)person;
    if (!cuff->wearer || world_move_is_unrecorded(cuff))
        return;
    time_pass(world, MOVE_TAKES);
    if (!request_begin(world) ||
        !request_end(world, station_cuff_take_off(world->station, &nurse, cuff->wearer->patient,
                                                  cuff->device, &(struct problem){0})))
        return;
    wearer_set(world, cuff, cuff->recorded = NULL);
    world_tell(world, "%s is taken off", cuff->device);
    time_pass(world, MOVE_TAKES);
}

void nurse_enter(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)cuff;
    struct measurement *measurement = &world->measurements[world->measurement_count];
    *measurement = (struct measurement){
        .number = world->measurement_count + 1, .person = person, .time = world->now};
    values_choose(world, person, measurement->values);
    struct sent_reading sent = {0};
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        sent.values[vital] = measurement->values[vital];
        sent.given |= measurement->values[vital] ? VITAL_BIT(vital) : 0;
    }
    struct reading reading;
    if (!person->admitted || !request_begin(world) ||
        !request_end(world, station_enter_reading(world->station, &nurse, person->patient, &sent,
                                                  &reading, &(struct problem){0})))
        return;
    world->measurement_count++;
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        measurement->stored[vital] = reading.values[vital];
    world_tell(world, "a nurse enters reading %d for %s: %d/%d, pulse %d, spo2 %d",
               measurement->number, person->name, reading.values[VITAL_SYS],
               reading.values[VITAL_DIA], reading.values[VITAL_PULSE], reading.values[VITAL_SPO2]);
    promises_check_arrival(world, world->station, measurement);
}

static void alarm_acknowledge_as_shown(struct world *world, struct person *person,
                                       const struct alarm *shown)
{
    struct alarm alarm;
    if (!request_begin(world) ||
        !request_end(world,
                     station_alarm_acknowledge(world->station, &nurse, shown->id, shown->revision,
                                               "", &alarm, &(struct problem){0})))
        return;
    world_tell(world, "a nurse acknowledges %s of %s, %s: %s",
               condition_facts(shown->key.condition)->name, person ? person->name : "nobody",
               priority_names[shown->priority], shown->message);
    if (!person || shown->priority != PRIORITY_HIGH)
        return;
    struct acknowledgement *seen = &person->acknowledged[shown->key.condition];
    seen->time = world->now;
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        seen->values[vital] = shown->causes[vital].finding.breach.value;
}

/* All of one patient's, or all that are nobody's. */
void nurse_acknowledge(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)cuff;
    if (!pick(&world->choice, 3))
        person = NULL;
    if (!world->station || (person && !person->admitted))
        return;
    struct ids open = store_alarms_open(world->station->store, person ? person->patient : 0);
    struct alarm alarm;
    for (size_t i = 0;
         i < open.count && store_alarm_load(world->station->store, open.at[i], &alarm); i++)
        if (!alarm.acknowledged.time)
            alarm_acknowledge_as_shown(world, person, &alarm);
    ids_free(&open);
}

void nurse_pause(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)cuff;
    int minutes = 1 + (int)pick(&world->choice, PAUSE_MINUTES_MAX);
    if (person->admitted && request_begin(world) &&
        request_end(world, station_pause(world->station, &nurse, person->patient, minutes,
                                         "Washing", &(struct pause){0}, &(struct problem){0})))
        world_tell(world, "the alarms of %s are paused for %d min", person->name, minutes);
}

/* Gives the cuff's last unassigned reading to the person whom it was measured on. */
void nurse_review(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)person;
    struct measurement *found = NULL;
    for (struct measurement *one = world->measurements;
         one < world->measurements + world->measurement_count; one++)
        if (one->cuff == cuff && one->person && one->copy_count && !one->copies->patient &&
            one->spoiling != SPOILT_WHOLE)
            found = one;
    struct reading reading;
    if (!found || !request_begin(world) ||
        !request_end(world,
                     store_reading_load(world->station->store, found->copies->id, &reading) &&
                         station_reading_assign(world->station, &nurse, &reading,
                                                found->person->patient, &(struct problem){0})))
        return;
    world_tell(world, "a nurse gives reading %d to %s", found->number, found->person->name);
    promises_check_copies(world, found);
}

/* Any of the sixteen combinations. */
void nurse_choose_quiet(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)cuff, (void)person;
    unsigned bits = pick(&world->choice, 16);
    struct quiet quiet = {.confirm = bits & 1,
                          .rest_min = bits & 2 ? REST_MINUTES_MAX : 0,
                          .suggest = bits & 4,
                          .close_watch = bits & 8};
    if (!request_begin(world))
        return;
    struct ward ward = {.id = store_ward_named(world->station->store, WARD), .name = WARD};
    if (ward.id)
        station_quiet_choose(world->station, &nurse, &ward, &quiet);
    if (request_end(world, ward.id))
        world_tell(world, "the ward chooses: confirm %d, rest %d min, suggest %d, close watch %d",
                   quiet.confirm, quiet.rest_min, quiet.suggest, quiet.close_watch);
}

static bool suggestion_visit(void *search, const struct chart_entry *entry)
{
    return suggestion_search_step(search, entry);
}

void nurse_accept_limits(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)cuff;
    struct patient patient;
    if (!person->admitted || !world->station ||
        !store_patient_load(world->station->store, person->patient, &patient))
        return;
    struct suggestion_search search = {.patient = &patient, .now = world->moment.wall};
    store_chart_walk(world->station->store, &patient, search.now, suggestion_visit, &search);
    struct patient widened = patient;
    if (suggestion_make(&search, &widened.limits) && request_begin(world) &&
        request_end(world,
                    station_patient_update(world->station, &nurse, &widened, &(struct problem){0})))
        world_tell(world, "a nurse accepts the limits suggested for %s", person->name);
}

void nurse_stop_close_watch(struct world *world, struct sim_cuff *cuff, struct person *person)
{
    (void)cuff;
    if (person->admitted && request_begin(world) &&
        request_end(world, station_close_watch_stop(world->station, &nurse, person->patient,
                                                    &(struct problem){0})))
        world_tell(world, "a nurse stops any close watching of %s", person->name);
}
