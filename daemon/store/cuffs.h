/* What is known of each cuff. */
#pragma once

#include "daemon/store/store.h"
#include "daemon/ward/cuffs.h"

/* A cuff that is not there comes back with an id of 0, and nothing known but its name. */
void store_cuff_load(struct store *store, const char *device, struct cuff *cuff);

bool store_cuff_with_id(struct store *store, int64_t id, struct cuff *cuff);

/* A cuff whose id is 0 is added, and given one. */
void store_cuff_save(struct store *store, struct cuff *cuff);

typedef void cuff_visitor(void *context, const struct cuff *cuff);

/* In the order in which they became known. */
void store_cuffs_list(struct store *store, struct page *page, cuff_visitor *visit, void *context);

/* Those that the patient wears now. Returns how many; `visit` may be NULL. */
int store_cuffs_worn(struct store *store, int64_t patient, cuff_visitor *visit, void *context);
