/* What importing asks of the readings. */
#pragma once

#include "daemon/store/store.h"
#include "daemon/ward/reading.h"

/* Whether the reading's patient has one with the same time and values. A voided one counts, or a
 * second import would bring it back. */
bool store_reading_has_twin(struct store *store, const struct reading *reading);
