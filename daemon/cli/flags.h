/* A subcommand's arguments. */
#pragma once

#include <stddef.h>

#include "daemon/base/problem.h"

enum { EXIT_USAGE = 2 };

/* Has either a `value` to fill in, or a switch to turn `on`. */
struct flag {
    const char *name; /* with its dashes */
    const char **value;
    bool *on;
};

/* Takes --name VALUE and --name=VALUE for the `flags`, which end in {0}. Other arguments fill
 * `words` in order; those not reached are left alone. argv[0] is the subcommand. */
bool flags_parse(int argc, char **argv, const struct flag *flags, const char **words, size_t room,
                 struct problem *problem);

/* Logs the problem, if there is one, and returns the exit status: a malformed command line gives
 * EXIT_USAGE. */
int command_exit(const struct problem *problem);
