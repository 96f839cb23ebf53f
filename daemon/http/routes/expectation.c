#include "daemon/http/routes/expectation.h"

struct expectation expectation_take(struct fields *fields)
{
    struct expectation expected = {0};
    expected.stated = fields_null(fields, "expected_patient") ||
                      fields_integer(fields, "expected_patient", 1, INT64_MAX, &expected.patient);
    return expected;
}

bool expectation_holds(struct expectation expected, const char *thing, int64_t patient,
                       struct problem *problem)
{
    if (!expected.stated || expected.patient == patient)
        return true;
    return problem_set(problem, PROBLEM_CONFLICT,
                       "The %s has changed hands since it was shown, so nothing was done. Look at "
                       "it again",
                       thing);
}
