/* Adding, changing and removing wards, and two patients changing places. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/ward/wards.h"

/* Adds the ward if its id is 0. An occupied bed cannot be taken away. While a ward has patients its
 * name can only be respelt, since destinations and screens know it by that name. */
bool station_ward_save(struct station *station, const struct actor *actor, struct ward *ward,
                       struct problem *problem);

/* Fails while it has patients. */
bool station_ward_remove(struct station *station, const struct actor *actor,
                         const struct ward *ward, struct problem *problem);

/* Fails unless both patients are still as the swap says, so that one sent twice does not swap back.
 * After a failure, the transaction must be rolled back. */
bool station_swap(struct station *station, const struct actor *actor, const struct swap *swap,
                  struct problem *problem);
