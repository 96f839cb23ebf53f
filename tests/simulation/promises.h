/* The three promises, held against the world's truth. Nothing here knows the station's rules: only
 * each patient's limits, and what a nurse would see and hear. */
#pragma once

#include "tests/simulation/world.h"

/* Never silent: `station` has just taken this measurement for the first time. */
void promises_check_arrival(struct world *world, struct station *station,
                            struct measurement *measurement);

/* Never the wrong patient, and never lost: where the measurement is now stored. */
void promises_check_copies(struct world *world, struct measurement *measurement);

/* Never the wrong patient: each alarm is for a value of its patient's, and each name is theirs. */
void promises_check_patients(struct world *world);

void promise_break(struct world *world, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
