/* Cuffs, and their assignments to patients. */
#pragma once

#include "daemon/base/ids.h"
#include "daemon/store/page.h"
#include "daemon/store/store.h"
#include "daemon/ward/attribution.h"

/* A cuff that is not there comes back with an id of 0, and nothing known but its name. */
void store_cuff_load(struct store *store, const char *device, struct cuff *cuff);

/* A cuff whose id is 0 is added, and given one. */
void store_cuff_save(struct store *store, struct cuff *cuff);

typedef void cuff_visitor(void *context, const struct cuff *cuff);

/* In the order in which they became known. */
void store_cuffs_list(struct store *store, struct page *page, cuff_visitor *visit, void *context);

/* Those that the patient wears now. Returns how many; `visit` may be NULL. */
int store_cuffs_worn(struct store *store, int64_t patient, cuff_visitor *visit, void *context);

/* Who wore the cuff at `time`, and what has happened to it around then. */
struct wearing store_wearing(struct store *store, const struct cuff *cuff, int64_t time);

/* These find an assignment that has not ended: the cuff's, or any one of the patient's. */
bool store_assignment_of_cuff(struct store *store, const char *device, struct assignment *found);
bool store_assignment_of_patient(struct store *store, int64_t patient, struct assignment *found);

/* Finds the last of the cuff's assignments that hold any time from `time` on. */
bool store_assignment_reaching(struct store *store, const char *device, int64_t time,
                               struct assignment *found);

/* An assignment whose id is 0 is added, and given one. */
void store_assignment_save(struct store *store, struct assignment *assignment);
void store_assignment_delete(struct store *store, int64_t id);
