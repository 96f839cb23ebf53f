#include "daemon/station/wards.h"

#include "daemon/base/fold.h"
#include "daemon/base/text.h"
#include "daemon/station/assignments.h"
#include "daemon/station/patients.h"
#include "daemon/store/assignments.h"
#include "daemon/store/cuffs.h"
#include "daemon/store/patients.h"
#include "daemon/store/wards.h"

/* Keeps a patient in `ward`, as it is now spelt. */
static bool patient_keep(struct station *station, const struct actor *actor, int64_t id,
                         const struct ward *ward, struct problem *problem)
{
    struct patient patient;
    if (!station_patient_admitted(station, id, &patient, problem))
        return false;
    if (!fold_keys_equal(patient.ward, ward->name))
        return problem_set(problem, PROBLEM_CONFLICT,
                           "%s has patients, and pagers and screens know it by that name. Add the "
                           "new ward, and move the patients to it",
                           patient.ward);
    const char *bed = *patient.bed ? ward_bed_find(ward, patient.bed) : "";
    if (!bed)
        return problem_about(problem, PROBLEM_CONFLICT, id,
                             "must be moved before bed %s is taken away", patient.bed);
    if (!text_equal(patient.ward, ward->name) || !text_equal(patient.bed, bed))
        station_patient_place(station, actor, &patient, ward->name, bed);
    return true;
}

static bool patients_keep(struct station *station, const struct actor *actor, const char *old_name,
                          const struct ward *ward, struct problem *problem)
{
    struct ids patients = store_patients_admitted(station->store, old_name);
    bool kept = true;
    for (size_t i = 0; kept && i < patients.count; i++)
        kept = patient_keep(station, actor, patients.at[i], ward, problem);
    ids_free(&patients);
    return kept;
}

static int beds_count(const struct ward *ward)
{
    int count = 0;
    for (const char *bed = ward_bed_next(ward, NULL); bed; bed = ward_bed_next(ward, bed))
        count++;
    return count;
}

bool station_ward_save(struct station *station, const struct actor *actor, struct ward *ward,
                       struct problem *problem)
{
    int64_t namesake = store_ward_named(station->store, ward->name);
    if (namesake && namesake != ward->id)
        return problem_set(problem, PROBLEM_CONFLICT, "There is already a ward called %s",
                           ward->name);
    struct ward before;
    bool is_new = !store_ward_load(station->store, ward->id, &before);
    ward_free(&before);
    if (!is_new && !patients_keep(station, actor, before.name, ward, problem))
        return false;
    store_ward_save(station->store, ward);
    if (!is_new && !text_equal(before.name, ward->name))
        station_audit(station, actor, "ward.renamed", 0, "from \"%s\" to \"%s\"", before.name,
                      ward->name);
    station_audit(station, actor, is_new ? "ward.added" : "ward.changed", 0,
                  "%s: %d beds, profile %s", ward->name, beds_count(ward),
                  profile_names[ward->profile]);
    station->events.wards = true;
    return true;
}

bool station_ward_remove(struct station *station, const struct actor *actor,
                         const struct ward *ward, struct problem *problem)
{
    struct ids patients = store_patients_admitted(station->store, ward->name);
    bool occupied = patients.count;
    ids_free(&patients);
    if (occupied)
        return problem_set(problem, PROBLEM_CONFLICT,
                           "%s has patients. Move or discharge them first", ward->name);
    store_ward_delete(station->store, ward->id);
    station_audit(station, actor, "ward.removed", 0, "%s", ward->name);
    station->events.wards = true;
    return true;
}

static bool cuffs_are_as_seen(struct store *store, const struct swap_side *side)
{
    struct ids worn = {0};
    struct assignment found;
    for (int i = 0; i < side->cuffs; i++)
        if (store_assignment_of_cuff(store, side->devices[i], &found) && found.patient == side->id)
            ids_add(&worn, found.id);
    bool all = (int)worn.count == side->cuffs;
    ids_free(&worn);
    return all && store_cuffs_worn(store, side->id, NULL, NULL) == side->cuffs;
}

static bool side_load(struct station *station, const struct swap_side *side,
                      struct patient *patient, struct problem *problem)
{
    if (!station_patient_admitted(station, side->id, patient, problem))
        return false;
    bool as_seen = text_equal(patient->ward, side->ward) && text_equal(patient->bed, side->bed) &&
                   cuffs_are_as_seen(station->store, side);
    return as_seen || problem_about(problem, PROBLEM_CONFLICT, side->id,
                                    "has another bed or cuff than was shown, so nothing was "
                                    "swapped. Look at both patients again");
}

static bool cuffs_hand_over(struct station *station, const struct actor *actor,
                            const struct swap_side *side, int64_t taker, int64_t from,
                            struct problem *problem)
{
    for (int i = 0; i < side->cuffs; i++) {
        struct assignment assignment = {.patient = taker, .start = from};
        TEXT_COPY(assignment.device, side->devices[i]);
        if (!station_cuff_assign(station, actor, &assignment, true, problem))
            return false;
    }
    return true;
}

bool station_swap(struct station *station, const struct actor *actor, const struct swap *swap,
                  struct problem *problem)
{
    const struct swap_side *sides = swap->sides;
    if (sides[0].id == sides[1].id)
        return problem_set(problem, PROBLEM_INVALID, "A swap needs two different patients");
    if (!swap->beds && !swap->cuffs)
        return problem_set(problem, PROBLEM_INVALID, "beds or cuffs must be true");
    struct patient patients[2];
    for (int i = 0; i < 2; i++) {
        if (!side_load(station, &sides[i], &patients[i], problem))
            return false;
        if (swap->beds && patients[i].shared_bed)
            return problem_about(
                problem, PROBLEM_CONFLICT, sides[i].id,
                "is listed in one bed with another patient. Move one of them first");
    }
    /* Beds come first, so that any alarm which a refiled reading raises names the new one. */
    for (int i = 0; swap->beds && i < 2; i++)
        station_patient_place(station, actor, &patients[i], sides[!i].ward, sides[!i].bed);
    for (int i = 0; swap->cuffs && i < 2; i++)
        if (!cuffs_hand_over(station, actor, &sides[i], sides[!i].id, swap->from, problem))
            return false;
    return true;
}
