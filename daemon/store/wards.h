/* Wards and their beds. Names that differ only in case, accents, quotes or spaces are one ward's.
 */
#pragma once

#include "daemon/store/store.h"
#include "daemon/ward/wards.h"

/* The id of the ward of that name, or 0. */
int64_t store_ward_named(struct store *store, const char *name);

/* Release what is loaded with ward_free(). */
bool store_ward_load(struct store *store, int64_t id, struct ward *ward);

/* A ward whose id is 0 is added, and given one. */
void store_ward_save(struct store *store, struct ward *ward);

/* Adds a bed before the first that has a higher number. */
void store_bed_add(struct store *store, int64_t ward, const char *bed);

void store_ward_delete(struct store *store, int64_t id);

typedef void ward_visitor(void *context, const struct ward *ward);

/* By name, with ward 2 before ward 10. */
void store_wards_list(struct store *store, ward_visitor *visit, void *context);
