/* Who has worn which cuff, and when. */
#pragma once

#include "daemon/base/ids.h"
#include "daemon/store/store.h"
#include "daemon/ward/attribution.h"

/* Who wore the cuff at `time`, and what has happened to it around then. */
struct wearing store_wearing(struct store *store, const struct cuff *cuff, int64_t time);

/* These find an assignment that has not ended: the cuff's, or any one of the patient's. */
bool store_assignment_of_cuff(struct store *store, const char *device, struct assignment *found);
bool store_assignment_of_patient(struct store *store, int64_t patient, struct assignment *found);

/* Finds the last of the cuff's assignments that hold any time from `time` on. */
bool store_assignment_reaching(struct store *store, const char *device, int64_t time,
                               struct assignment *found);

/* The user that the cuff named when the patient last wore it, or 0. */
int store_assignment_last_user(struct store *store, const struct assignment *assignment);

/* Those who have worn the cuff at `time` or since; the last hundred at most. */
struct ids store_wearers_since(struct store *store, const char *device, int64_t time);

/* An assignment whose id is 0 is added, and given one. */
void store_assignment_save(struct store *store, struct assignment *assignment);
void store_assignment_user_set(struct store *store, int64_t id, int user);
void store_assignment_delete(struct store *store, int64_t id);
