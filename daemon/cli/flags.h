/* A subcommand's arguments. */
#pragma once

#include "daemon/base/problem.h"
#include "proto/linux/options.h"

/* Reads the `flags`. Other arguments fill `words` in order; those not reached are left alone.
 * argv[0] is the subcommand. */
bool flags_parse(int argc, char **argv, const struct command_option *flags, const char **words,
                 int room, struct problem *problem);

/* Logs the problem, if there is one, and returns the exit status: a malformed command line gives
 * EXIT_USAGE. */
int command_exit(const struct problem *problem);
