/* The category of an adult's pressure. It describes, and has no part in alarms. */
#pragma once

#include "daemon/ward/limits.h"

enum scheme { SCHEME_ACC_AHA, SCHEME_ESC, SCHEME_ESH };
enum { SCHEME_COUNT = SCHEME_ESH + 1 };
extern const char *const scheme_names[SCHEME_COUNT];

struct category {
    const char *name, *label;
    int sys, dia; /* either of these, or more, reaches it */
};

/* The higher of the two pressures' categories. NULL if one is missing, and for any profile but an
 * adult's, since the schemes are not meant for children or pregnancy. */
const struct category *category_of(enum scheme scheme, enum profile profile, int sys, int dia);
