/* What people write about a patient, and the rest of what one shift hands to the next. */
#pragma once

#include "daemon/store/store.h"
#include "daemon/ward/accounts.h"
#include "daemon/ward/patients.h"

struct patient_note {
    int64_t id, patient;
    struct signature written; /* its note is the text */
    struct signature voided;  /* its note is the reason */
    int64_t alarm;            /* that it acknowledged, or 0 */
    int condition;            /* of that alarm, or -1 */
};

typedef void note_visitor(void *context, const struct patient_note *note);

/* Gives it its id. */
void store_note_add(struct store *store, struct patient_note *note);

/* Saves `note->voided`. */
void store_note_void(struct store *store, const struct patient_note *note);

bool store_note_load(struct store *store, int64_t id, struct patient_note *note);

/* The last written in this stay that is not voided. */
bool store_note_latest(struct store *store, const struct patient *patient,
                       struct patient_note *note);

/* Whether the same person has given the same words with the same alarm, since `time`. */
bool store_note_is_repeat(struct store *store, const struct patient_note *note, int64_t time);

/* Those of every stay, voided or not. */
void store_notes_list(struct store *store, int64_t patient, struct page *page, note_visitor *visit,
                      void *context);

struct shift {
    int64_t notes;                                 /* how many, without the voided */
    int lowest[VITAL_COUNT], highest[VITAL_COUNT]; /* on the chart; 0 where there is no value */
};

/* What this stay has held since `time`. */
struct shift store_shift(struct store *store, const struct patient *patient, int64_t time);
