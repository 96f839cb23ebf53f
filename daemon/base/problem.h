/* Why something was not done, in words for the person who asked. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Numbered as HTTP statuses, so that nobody keeps a table between the two. */
enum problem_kind {
    PROBLEM_NONE = 0,
    PROBLEM_MALFORMED = 400,
    PROBLEM_UNAUTHENTICATED = 401,
    PROBLEM_FORBIDDEN = 403,
    PROBLEM_NOT_FOUND = 404,
    PROBLEM_METHOD = 405,
    PROBLEM_CONFLICT = 409,
    PROBLEM_TOO_LARGE = 413,
    PROBLEM_INVALID = 422,
    PROBLEM_TOO_MANY = 429,
    PROBLEM_UNAVAILABLE = 503,
};

struct problem {
    enum problem_kind kind;
    char detail[400]; /* names nobody, so it may be logged */
    int64_t patient;  /* where set, `detail` begins "Patient ID " */
};

/* Records a problem unless there is one already, since the first is the cause of the rest. Returns
 * false, so that a function can fail with `return problem_set(…)`. */
bool problem_set(struct problem *problem, enum problem_kind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
