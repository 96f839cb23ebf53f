/* Patients, with their limits. */
#pragma once

#include "daemon/base/ids.h"
#include "daemon/store/store.h"
#include "daemon/ward/patients.h"

bool store_patient_load(struct store *store, int64_t id, struct patient *patient);

/* A patient whose id is 0 is added, and given one. */
void store_patient_save(struct store *store, struct patient *patient);

/* These return an id, or 0. The first finds discharged patients too. */
int64_t store_patient_with_mrn(struct store *store, const char *mrn);

/* Who else is in the patient's ward and bed, or 0. */
int64_t store_bed_holder(struct store *store, const struct patient *patient);

/* Works out `like_name` and `shared_bed` again for the patient, and for those whom that name in
 * that bed concerns. Adds to `changed` whoever's differ. */
void store_cautions_renew(struct store *store, const struct patient *patient, struct ids *changed);

/* Those who are admitted to `ward`, or to any if it is NULL. */
struct ids store_patients_admitted(struct store *store, const char *ward);

struct patient_filter {
    enum { PATIENTS_ALL, PATIENTS_ADMITTED, PATIENTS_DISCHARGED } which;
    const char *ward, *mrn; /* NULL for any */
    const char *search;     /* words of the name or record number, or NULL */
};

typedef void patient_visitor(void *context, const struct patient *patient);

/* In the order of admission. */
void store_patients_list(struct store *store, const struct patient_filter *filter,
                         struct page *page, patient_visitor *visit, void *context);
