/* Bluetooth cuffs, whose measurements a bridge passes on as they are. */
#pragma once

#include "daemon/station/intake.h"

/* Takes a message of the `gatt` topic. */
void station_take_gatt(struct station *station, const struct arrival *arrival);
