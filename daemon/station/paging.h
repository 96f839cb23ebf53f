/* Putting messages into the outbox, in the transaction of whatever they tell of.
 *
 * A destination's filters decide only when it first hears of an alarm. From then on it gets all
 * that alarm's events, so that whoever was called also learns that they may stand down. */
#pragma once

#include "daemon/station/station.h"

/* Queues an event, of an alarm that has been saved, for all who should hear of it. */
void station_page(struct station *station, const struct alarm *alarm, enum alarm_event event);

/* Queues it for one destination, whatever its filters. */
void station_page_one(struct station *station, const struct audience *audience,
                      const struct alarm *alarm, enum alarm_event event);

/* Queues a test message, and leaves its delivery's id in `id`. */
bool station_page_test(struct station *station, const struct actor *actor, const char *destination,
                       int64_t *id, struct problem *problem);
