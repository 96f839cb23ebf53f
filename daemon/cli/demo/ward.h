/* The demo's simulated patients. Beds count from 0. */
#pragma once

#include "daemon/station/station.h"

enum { DEMO_BEDS_MOST = 1000, DEMO_DEVICE_SIZE = 24 };

/* "demo-1" for bed 0. Returns `device`. */
const char *demo_device(char device[DEMO_DEVICE_SIZE], int bed);

/* How the patient in `bed` is, `elapsed` ms after the demo began; before that, in their history. */
void demo_vitals(int bed, int64_t elapsed, int values[VITAL_COUNT]);

/* Admits the patients a day ago, and lives through that day in simulated time. */
bool demo_ward_admit(struct station *station, int beds, struct problem *problem);
