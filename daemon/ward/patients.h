/* A patient. One record number is one patient, however many times they are admitted. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/base/clock.h"
#include "daemon/ward/limits.h"
#include "proto/topic.h"

enum { PATIENT_NAME_MAX = 200, WARD_MAX = 64, BED_MAX = 32, INTERVAL_MAX = 24 * 60 };

/* Besides a number of minutes. */
enum { INTERVAL_DEFAULT = -1, INTERVAL_NEVER = 0 };

/* For admitting: the default of the patient's ward. */
#define PROFILE_OF_WARD ((enum profile)PROFILE_COUNT)

/* Text that was not given is "". */
struct patient {
    int64_t id;
    char name[PATIENT_NAME_MAX + 1];
    char mrn[MRN_MAX + 1];
    char born[sizeof "1950-04-02"];
    char ward[WARD_MAX + 1];
    char bed[BED_MAX + 1];
    enum profile profile;
    int interval_min;

    struct moment admitted;
    int64_t discharged; /* 0 while they are here */
    int64_t stay_start; /* the discharge before this stay, or 0: older readings raise no alarm */

    struct limits limits;
    int64_t rejudged_through; /* the last reading stored when a limit last changed */

    bool like_name, shared_bed; /* with another patient of the ward; the store keeps these */
};

/* The minutes between measurements, or INTERVAL_NEVER. */
int patient_interval(const struct patient *patient, bool wears_cuff);

/* In whole years, by the date in UTC. */
enum { AGE_UNKNOWN = -1 };
int patient_age(const struct patient *patient, int64_t now);

/* Why someone who is being admitted may not take over the record of `before`, whose number they
 * have; or NULL. `confirmed` means that a person has said that they are the same. */
const char *readmission_obstacle(const struct patient *patient, const struct patient *before,
                                 bool confirmed);

/* Whether their age at admission is one that their profile is meant for, or is unknown. */
bool patient_suits_profile(const struct patient *patient);

/* As problem_set(), for a sentence that begins with the patient: `format` is the rest of it. The
 * detail has only their id. Whoever shows it to a person who may see names puts the name in. */
bool problem_about(struct problem *problem, enum problem_kind kind, int64_t patient,
                   const char *format, ...) __attribute__((format(printf, 4, 5)));

/* Adds the detail of a problem about `patient`, with their name and bed in place of their id. */
void problem_name(struct buffer *text, const struct problem *problem,
                  const struct patient *patient);
