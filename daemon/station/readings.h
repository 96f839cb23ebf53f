/* A reading arrives: validate, date, attribute, store, judge. */
#pragma once

#include "daemon/formats/json_reader.h"
#include "daemon/station/station.h"
#include "daemon/ward/cuffs.h"

/* One message on its way in. */
struct arrival {
    const char *device;
    struct span payload;
    bool retained; /* the broker kept it, and replays it because we have subscribed */
};

/* Takes a message of the `reading` topic, and answers with a receipt if it asks for one. */
void station_take_message(struct station *station, const struct arrival *arrival);

/* Takes one reading that has been decoded by other means, receipt and all. Returns its id, or 0 for
 * one that was stored before or is ignored. */
int64_t station_take_reading(struct station *station, const struct arrival *arrival,
                             const struct sent_reading *sent);

/* Keeps, for review, a message that is of no use at all, and calls someone to the cuff's wearer.
 * Its `device` need not be a valid name. */
void station_take_rubbish(struct station *station, const struct arrival *arrival, const char *why);

/* Takes values that a person has entered. Unlike a cuff they can be asked again, so any value that
 * would be dropped is refused instead. Leaves what was stored in `reading`, whose id is also that
 * of the set of observations. With no values, its verdict is VERDICT_NO_VALUES. */
bool station_enter_reading(struct station *station, const struct actor *actor, int64_t patient,
                           const struct sent_reading *sent, struct reading *reading,
                           struct problem *problem);

/* Takes a message of the `status` topic. */
void station_take_status(struct station *station, const struct arrival *arrival);

/* Takes a message of the `gatt` topic: a Bluetooth cuff's measurement, as a bridge passes it on. */
void station_take_gatt(struct station *station, const struct arrival *arrival);
