/* A request may say whose reading or cuff its sender saw, so that it cannot undo unseen what
 * someone else has done since. */
#pragma once

#include "daemon/http/request.h"

struct expectation {
    bool stated;
    int64_t patient; /* 0 for nobody */
};

/* Takes the optional field expected_patient. */
struct expectation expectation_take(struct fields *fields);

/* Fails with a conflict unless `patient`, whose the `thing` now is, is the one expected. */
bool expectation_holds(struct expectation expected, const char *thing, int64_t patient,
                       struct problem *problem);
