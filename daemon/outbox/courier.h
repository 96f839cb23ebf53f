/* Carries one parcel with libcurl. It blocks, so it is for a worker. */
#pragma once

#include <stdatomic.h>

#include "daemon/outbox/parcel.h"
#include "daemon/station/notifications.h"

/* Gives up within about a second of `recalled` being set. The outcome points into the parcel. */
struct outcome courier_carry(const struct endpoint *endpoint, const struct parcel *parcel,
                             atomic_bool *recalled);
